"""A right CP-SAT model of the rules as they read: a round pays the sum of |x - b|, b its median.

CP-SAT finds this form hard, so a few of the larger cases time out.

pip install ".[ortools]"
tickets crosscheck --model examples/cp_sat_model.py
"""

from itertools import product

from ortools.sat.python import cp_model


def model(game):
    x, top = game.values.tolist(), int(game.values.max())
    colours, tickets, rounds = range(game.n), range(game.m), range(game.k)
    m, prizes = cp_model.CpModel(), []
    plays = {at: m.new_bool_var(f"plays{at}") for at in product(colours, tickets, rounds)}
    for i, j in product(colours, tickets):
        m.add_at_most_one(plays[i, j, r] for r in rounds).with_name(f"once_{i}_{j}")
    for r in rounds:
        b = m.new_int_var(0, top, f"b_{r}")
        high = [m.new_bool_var(f"high_{i}_{r}") for i in colours]
        m.add(sum(high) == game.n // 2).with_name(f"median_{r}")
        for i in colours:
            m.add_exactly_one(plays[i, j, r] for j in tickets).with_name(f"one_{i}_{r}")
            value = sum(x[i][j] * plays[i, j, r] for j in tickets)
            m.add(value >= b).only_enforce_if(high[i]).with_name(f"above_{i}_{r}")
            m.add(value <= b).only_enforce_if(~high[i]).with_name(f"below_{i}_{r}")
            prizes.append(m.new_int_var(0, top, f"prize_{i}_{r}"))
            m.add_abs_equality(prizes[-1], value - b).with_name(f"distance_{i}_{r}")
    m.maximize(sum(prizes))
    return m
