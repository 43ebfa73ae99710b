// Scores 27: it plays each round as well as that round can be played, which is right for k = 1.
long long solve() {
    vector<int> low(n, 0), high(n, m - 1), colours(n);
    iota(colours.begin(), colours.end(), 0);
    auto worth = [&](int i) { return x[i][low[i]] + x[i][high[i]]; };
    long long total = 0;
    for (int round = 0; round < k; round++) {
        stable_sort(colours.begin(), colours.end(), [&](int a, int b) { return worth(a) < worth(b); });
        for (int i : vector<int>(colours.begin(), colours.begin() + n / 2))
            total -= x[i][low[i]], s[i][low[i]++] = round;
        for (int i : vector<int>(colours.begin() + n / 2, colours.end()))
            total += x[i][high[i]], s[i][high[i]--] = round;
    }
    return total;
}
