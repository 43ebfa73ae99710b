// Scores 100: take the nk/2 largest gains from a heap, and deal round the circle.
long long solve() { return deal(best_pluses()); }
