"""The files in the order that they build in, and what they prove, in words."""

DEFINITIONS = ("Statement", "Tables", "Signs", "Counts", "Programs", "Exchanges", "Claims")
"""These hold no lemma. They are built first, which shows that the statements need no other file."""

FILES = (
    *DEFINITIONS,
    "Sums",
    "Selection",
    "Allocations",
    "Lemma1_Signing",
    "Lemma2_Extremes",
    "Lemma3_Gains",
    "Lemma4_Dealing",
    "Lemma5_Bound",
    "Greedy",
    "Checker",
    "Trades",
    "ExchangeArgument",
    "Optima",
    "Concavity",
    "BestMoves",
    "Theorems",
    "Examples",
)

_ANY = "even n >= 2, 1 <= k <= m"
_SORTED = f"{_ANY}, sorted rows"
_NOTHING = "nothing"

# The label, the name in Coq, the statement, and its hypotheses.
RESULTS = (
    (
        "lemma 1",
        "Theorems.a_round_pays_its_best_signing",
        "a round pays its upper half minus its lower half, and no balanced signing gives more",
        _ANY,
    ),
    (
        "lemma 2",
        "Theorems.a_colour_plays_its_extremes",
        "a colour adds at most what its extremes add, and it can play those",
        _SORTED,
    ),
    (
        "lemma 3",
        "Theorems.the_largest_gains_win",
        "the best counts add the nk/2 largest gains to the total with no pluses",
        _SORTED,
    ),
    (
        "lemma 4",
        "Theorems.any_counts_can_be_dealt",
        "any counts can be dealt into balanced rounds",
        _ANY,
    ),
    (
        "lemma 5",
        "Theorems.the_farthest_tickets_are_optimal",
        "to play each colour's k farthest from b, with balanced sides, is optimal",
        _ANY,
    ),
    ("totals", "Theorems.total_is_defined", "every allocation wins exactly one total", _ANY),
    (
        "theorem 1",
        "Theorems.greedy_is_optimal",
        "the greedy's allocation is legal and wins what it claims, and none wins more",
        _SORTED,
    ),
    (
        "theorem 2a",
        "Theorems.certificate_is_sound",
        "for every integer 2b, no legal allocation passes the bound",
        _ANY,
    ),
    (
        "theorem 2b",
        "Theorems.certificate_is_complete",
        "the greedy's total meets the bound at its threshold",
        _SORTED,
    ),
    (
        "theorem 2c",
        "Theorems.checker_is_sound",
        "the checker accepts only optimal answers",
        _NOTHING,
    ),
    ("signs", "Theorems.upper_halves_exist", "each round's upper half can be signed plus", _ANY),
    (
        "theorem 3",
        "Theorems.exchange_improves",
        "a legal allocation that is not optimal has a swap or a move that raises its total",
        _ANY,
    ),
    (
        "theorem 4",
        "Theorems.all_the_optima",
        "a signing wins the optimum exactly if each colour plays its farthest from a tight b",
        _ANY,
    ),
    (
        "theorem 5",
        "Theorems.optimum_is_concave",
        "the optimum is concave in k, from 0 to m",
        _SORTED,
    ),
    (
        "theorem 6",
        "Theorems.best_moves_take_half_the_distance",
        "best moves take half the L1 distance to the nearest optimal counts",
        _SORTED,
    ),
    (
        "theorem 6b",
        "Theorems.best_moves_are_a_shortest_path",
        "such a run exists, has at most nk/2 moves, and no sequence of moves is shorter",
        _SORTED,
    ),
    (
        "example 1",
        "Examples.first_wins_7",
        "the first example meets the hypotheses, and its optimum is 7",
        _NOTHING,
    ),
    (
        "example 2",
        "Examples.second_wins_12",
        "the second example meets them, and its optimum is 12",
        _NOTHING,
    ),
)
