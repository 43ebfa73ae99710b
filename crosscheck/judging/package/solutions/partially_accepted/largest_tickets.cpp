// Scores 25: the largest tickets become the pluses, which is right if every ticket plays.
long long solve() {
    vector<pair<int, int>> tickets;
    for (int i = 0; i < n; i++)
        for (int j = m - k; j < m; j++) tickets.push_back({x[i][j], i});
    auto middle = tickets.begin() + tickets.size() / 2;
    nth_element(tickets.begin(), middle, tickets.end());
    vector<int> pluses(n);
    for (; middle != tickets.end(); ++middle) pluses[middle->second]++;
    return deal(pluses);
}
