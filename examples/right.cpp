// A full-score solution in the contest's style: select the nk/2 largest gains, then deal.
#include "tickets.h"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

long long find_maximum(int k, std::vector<std::vector<int>> x) {
    int n = x.size(), m = x[0].size();
    std::vector<std::pair<int, int>> gains;  // gain, colour
    for (int i = 0; i < n; i++)
        for (int p = 0; p < k; p++) gains.push_back({x[i][m - 1 - p] + x[i][k - 1 - p], i});
    auto middle = gains.begin() + gains.size() / 2;
    std::nth_element(gains.begin(), middle, gains.end(), std::greater<>());
    std::vector<int> pluses(n);
    for (auto gain = gains.begin(); gain != middle; ++gain) pluses[gain->second]++;

    long long total = 0;
    std::vector<std::vector<int>> s(n, std::vector<int>(m, -1));
    for (int i = 0, start = 0; i < n; start += pluses[i++]) {
        for (int slot = 0; slot < k; slot++) {
            bool plus = slot < pluses[i];
            int ticket = plus ? m - 1 - slot : slot - pluses[i];
            s[i][ticket] = (start + slot) % k;
            total += plus ? x[i][ticket] : -x[i][ticket];
        }
    }
    allocate_tickets(s);
    return total;
}
