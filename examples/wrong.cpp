// Wrong, and scores 27: it plays each round as well as that round can be played.
#include "tickets.h"

#include <algorithm>
#include <numeric>
#include <vector>

long long find_maximum(int k, std::vector<std::vector<int>> x) {
    int n = x.size(), m = x[0].size();
    std::vector<int> low(n, 0), high(n, m - 1), colours(n);
    std::iota(colours.begin(), colours.end(), 0);
    std::vector<std::vector<int>> s(n, std::vector<int>(m, -1));
    long long total = 0;
    for (int round = 0; round < k; round++) {
        std::stable_sort(colours.begin(), colours.end(), [&](int a, int b) {
            return x[a][low[a]] + x[a][high[a]] < x[b][low[b]] + x[b][high[b]];
        });
        for (int place = 0; place < n; place++) {
            int i = colours[place];
            int ticket = place < n / 2 ? low[i]++ : high[i]--;
            s[i][ticket] = round;
            total += place < n / 2 ? -x[i][ticket] : x[i][ticket];
        }
    }
    allocate_tickets(s);
    return total;
}
