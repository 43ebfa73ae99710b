// Scores 0: it takes every gain that reaches the threshold, and so too many on a tie.
long long solve() {
    vector<int> pluses = best_pluses();
    int threshold = 2000000000;
    for (int i = 0; i < n; i++)
        if (pluses[i] > 0) threshold = min(threshold, gain(i, pluses[i] - 1));
    for (int i = 0; i < n; i++)
        while (pluses[i] < k && gain(i, pluses[i]) == threshold) pluses[i]++;
    return deal(pluses);
}
