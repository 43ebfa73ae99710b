// The second peer: what C++ can do with care. Block input and output with its own parsing, a
// bisection for the threshold that looks at few gains, and rows copied from one spelt-out circle.
#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

static char block[1 << 16];
static size_t at, filled;

static inline int next_byte() {
    if (at == filled) at = 0, filled = fread(block, 1, sizeof block, stdin);
    return filled ? block[at++] : -1;
}

static inline int next_number() {
    int value = 0;
    for (int c = next_byte(); c >= '0'; c = next_byte()) value = value * 10 + (c - '0');
    return value;
}

int main() {
    int n = next_number(), m = next_number(), k = next_number();
    std::vector<int> x(size_t(n) * m);
    for (int& value : x) value = next_number();

    auto above = [&](int i, long long t) {
        const int* row = &x[size_t(i) * m];
        int first = 0, last = k;
        while (first < last) {
            int p = (first + last) / 2;
            if (row[m - 1 - p] + row[k - 1 - p] > t) first = p + 1;
            else last = p;
        }
        return first;
    };
    auto all_above = [&](long long t) {
        long long count = 0;
        for (int i = 0; i < n; i++) count += above(i, t);
        return count;
    };
    long long low = 0, high = 2000000000, wanted = 1LL * n / 2 * k;
    while (low < high) {
        long long t = (low + high) / 2;
        if (all_above(t) <= wanted) high = t;
        else low = t + 1;
    }

    long long ties = wanted - all_above(low), total = 0;
    std::vector<int> pluses(n);
    for (int i = 0; i < n; i++) {
        int sure = above(i, low), p = pluses[i] = std::min<long long>(above(i, low - 1), sure + ties);
        ties -= p - sure;
        for (int j = m - p; j < m; j++) total += x[size_t(i) * m + j];
        for (int j = 0; j < k - p; j++) total -= x[size_t(i) * m + j];
    }

    std::string circle, unused, line;
    std::vector<size_t> starts{0};
    for (int r = 0; r < 2 * k; r++) starts.push_back((circle += std::to_string(r % k) + ' ').size());
    for (int j = k; j < m; j++) unused += "-1 ";
    printf("%lld\n", total);
    for (int i = 0, stop = 0; i < n; i++) {
        stop = (stop + pluses[i]) % k;
        size_t first = starts[stop], middle = starts[stop + k - pluses[i]], end = starts[stop + k];
        line.assign(circle, first, middle - first).append(unused).append(circle, middle, end - middle);
        line.back() = '\n';
        fwrite(line.data(), 1, line.size(), stdout);
    }
}
