"""A right solution in the contest's style, in plain Python: close to 2 s at full size."""

from grader import allocate_tickets


def find_maximum(k, x):
    n, m = len(x), len(x[0])
    gains = [[row[m - 1 - p] + row[k - 1 - p] for p in range(k)] for row in x]
    threshold = sorted(gain for row in gains for gain in row)[n * k // 2]
    above = [sum(gain > threshold for gain in row) for row in gains]
    ties_wanted = n * k // 2 - sum(above)

    total, start, s = 0, 0, []
    for i, row in enumerate(x):
        ties = min(gains[i].count(threshold), ties_wanted)
        ties_wanted -= ties
        pluses = above[i] + ties
        lap = [(start + slot) % k for slot in range(k)]
        s.append(lap[pluses:] + [-1] * (m - k) + lap[:pluses])
        total += sum(row[m - pluses :]) - sum(row[: k - pluses])
        start += pluses
    allocate_tickets(s)
    return total
