// Scores 100: select the larger half of all gains at once, and deal round the circle.
long long solve() {
    vector<pair<int, int>> gains;
    for (int i = 0; i < n; i++)
        for (int p = 0; p < k; p++) gains.push_back({gain(i, p), i});
    auto middle = gains.begin() + gains.size() / 2;
    nth_element(gains.begin(), middle, gains.end(), greater<pair<int, int>>());
    vector<int> pluses(n);
    for (auto won = gains.begin(); won != middle; ++won) pluses[won->second]++;
    return deal(pluses);
}
