// Right: fixed arrays, a heap of gains, and each round dealt to the colours with most pluses left.
#include "tickets.h"

#include <algorithm>
#include <queue>
using namespace std;

const int MAX_N = 1500;
int pluses[MAX_N], low[MAX_N], high[MAX_N], order[MAX_N];

long long find_maximum(int k, vector<vector<int>> x) {
    int n = x.size(), m = x[0].size();
    long long total = 0;
    priority_queue<pair<int, int>> heap;
    for (int i = 0; i < n; i++) {
        long long row = 0;
        for (int j = 0; j < k; j++) row += x[i][j];
        total -= row;
        heap.push({x[i][m - 1] + x[i][k - 1], i});
    }
    int wanted = n * k / 2;
    while (wanted > 0) {
        auto [gain, i] = heap.top();
        heap.pop();
        wanted--;
        total += gain;
        int p = ++pluses[i];
        if (p < k) heap.push({x[i][m - 1 - p] + x[i][k - 1 - p], i});
    }
    vector<vector<int>> s(n, vector<int>(m, -1));
    for (int i = 0; i < n; i++) order[i] = i, high[i] = m - 1;
    for (int round = 0; round < k; round++) {
        sort(order, order + n, [](int a, int b) { return pluses[a] > pluses[b]; });
        for (int place = 0; place < n; place++) {
            int i = order[place];
            if (place < n / 2) s[i][high[i]--] = round, pluses[i]--;
            else s[i][low[i]++] = round;
        }
    }
    allocate_tickets(s);
    return total;
}
