"""Wrong, as a whole program: the colours with the larger row sums always play high."""

import sys

(n, m, k), *x = ([int(word) for word in line.split()] for line in sys.stdin)
by_sum = sorted(range(n), key=lambda i: sum(x[i]))
high = set(by_sum[n // 2 :])
rounds, unused = list(range(k)), [-1] * (m - k)

played = [x[i][m - k :] if i in high else x[i][:k] for i in range(n)]
ordered = [sorted(tickets) for tickets in zip(*played, strict=True)]
print(sum(sum(tickets[n // 2 :]) - sum(tickets[: n // 2]) for tickets in ordered))
for i in range(n):
    print(*(unused + rounds if i in high else rounds + unused))
