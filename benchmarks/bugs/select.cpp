// Right: its own quickselect with three parts, and the colours dealt in the order of a search tree.
#include "tickets.h"

#include <algorithm>
#include <numeric>
#include <random>
using namespace std;

using Gain = pair<int, int>;  // and its colour
using At = vector<Gain>::iterator;
const int MAX_DEPTH = 1500;
mt19937 rng;
int child[1500][2];
vector<int> order;

void select_largest(At begin, At middle, At end) {
    while (end - begin > 1) {
        int pivot = begin[rng() % (end - begin)].first;
        At above = partition(begin, end, [&](Gain &g) { return g.first > pivot; });
        At equal = partition(above, end, [&](Gain &g) { return g.first == pivot; });
        if (middle < above) end = above;
        else if (middle >= equal) begin = equal;
        else return;
    }
}

void visit(int i, int depth) {
    if (depth >= MAX_DEPTH) return;
    if (child[i][0]) visit(child[i][0], depth + 1);
    order.push_back(i);
    if (child[i][1]) visit(child[i][1], depth + 1);
}

long long find_maximum(int k, vector<vector<int>> x) {
    int n = x.size(), m = x[0].size();
    vector<Gain> gains;
    for (int i = 0; i < n; i++)
        for (int p = 0; p < k; p++) gains.push_back({x[i][m - 1 - p] + x[i][k - 1 - p], i});
    At middle = gains.begin() + gains.size() / 2;
    select_largest(gains.begin(), middle, gains.end());
    vector<int> pluses(n);
    for (At gain = gains.begin(); gain != middle; ++gain) pluses[gain->second]++;
    vector<pair<long long, unsigned>> key;  // ties fall at random, so only sorted colours go deep
    for (auto &row : x) key.push_back({accumulate(row.begin(), row.end(), 0LL), rng()});
    for (int i = 1; i < n; i++) {
        int *place = &child[0][key[i] > key[0]];
        while (*place) place = &child[*place][key[i] > key[*place]];
        *place = i;
    }
    visit(0, 0);

    long long total = 0;
    vector<vector<int>> s(n, vector<int>(m, -1));
    int start = 0;
    for (int i : order) {
        for (int slot = 0; slot < k; slot++) {
            int j = slot < pluses[i] ? m - 1 - slot : slot - pluses[i];
            s[i][j] = (start + slot) % k;
            total += slot < pluses[i] ? x[i][j] : -x[i][j];
        }
        start += pluses[i];
    }
    allocate_tickets(s);
    return total;
}
