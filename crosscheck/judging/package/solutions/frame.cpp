#include <algorithm>
#include <cstdio>
#include <functional>
#include <numeric>
#include <queue>
#include <string>
#include <utility>
#include <vector>
using namespace std;

int n, m, k;
vector<vector<int>> x, s;  // the tickets, and the round of each

// What plus number p + 1 of colour i adds to the total.
inline int gain(int i, int p) { return x[i][m - 1 - p] + x[i][k - 1 - p]; }

// Lay the pluses round a circle of k rounds, colour after colour. Returns the signed total.
inline long long deal(const vector<int>& pluses) {
    long long total = 0;
    for (int i = 0, start = 0; i < n; start += pluses[i++]) {
        for (int slot = 0; slot < k; slot++) {
            bool plus = slot < pluses[i];
            int ticket = plus ? m - 1 - slot : slot - pluses[i];
            s[i][ticket] = (start + slot) % k;
            total += plus ? x[i][ticket] : -x[i][ticket];
        }
    }
    return total;
}

// The pluses of each colour, if the nk/2 largest gains win.
inline vector<int> best_pluses() {
    vector<int> pluses(n);
    priority_queue<pair<int, int>> next;
    for (int i = 0; i < n; i++) next.push({gain(i, 0), i});
    for (int left = n / 2 * k; left > 0; left--) {
        int i = next.top().second;
        next.pop();
        if (++pluses[i] < k) next.push({gain(i, pluses[i]), i});
    }
    return pluses;
}

// SOLVE

int main() {
    if (scanf("%d %d %d", &n, &m, &k) != 3) return 1;
    x.assign(n, vector<int>(m));
    s.assign(n, vector<int>(m, -1));
    for (auto& row : x)
        for (int& value : row)
            if (scanf("%d", &value) != 1) return 1;
    printf("%lld\n", solve());
    for (auto& row : s) {
        string line;
        for (int round : row) line += to_string(round) + ' ';
        line.back() = '\n';
        fputs(line.c_str(), stdout);
    }
}
