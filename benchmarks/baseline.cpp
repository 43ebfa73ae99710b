// The first peer that `tickets solve` is measured against: the program a contestant would write.
// scanf and printf, vectors, a heap of gains.
#include <cstdio>
#include <queue>
#include <utility>
#include <vector>

static std::vector<std::vector<int>> answer;

void allocate_tickets(std::vector<std::vector<int>> s) { answer = std::move(s); }

long long find_maximum(int k, std::vector<std::vector<int>> x) {
    int n = x.size(), m = x[0].size();
    long long total = 0;
    std::vector<int> pluses(n, 0);
    std::priority_queue<std::pair<int, int>> gains;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < k; j++) total -= x[i][j];
        gains.push({x[i][m - 1] + x[i][k - 1], i});
    }
    for (long long left = 1LL * n * k / 2; left > 0; left--) {
        auto [gain, i] = gains.top();
        gains.pop();
        total += gain;
        int p = ++pluses[i];
        if (p < k) gains.push({x[i][m - 1 - p] + x[i][k - 1 - p], i});
    }
    std::vector<std::vector<int>> s(n, std::vector<int>(m, -1));
    int start = 0;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < pluses[i]; j++) s[i][m - 1 - j] = (start + j) % k;
        start = (start + pluses[i]) % k;
        for (int j = 0; j < k - pluses[i]; j++) s[i][j] = (start + j) % k;
    }
    allocate_tickets(std::move(s));
    return total;
}

int main() {
    int n, m, k;
    if (scanf("%d %d %d", &n, &m, &k) != 3) return 2;
    std::vector<std::vector<int>> x(n, std::vector<int>(m));
    for (auto& row : x)
        for (int& value : row)
            if (scanf("%d", &value) != 1) return 2;
    long long total = find_maximum(k, x);
    printf("%lld\n", total);
    for (auto& row : answer)
        for (int j = 0; j < m; j++) printf("%d%c", row[j], j + 1 < m ? ' ' : '\n');
}
