// Right: a whole program that bisects for the threshold, and deals round the circle.
#include <cstdio>

int n, m, k, x[1500][1500], s[1500][1500];

long long gain(int i, int p) { return (long long)x[i][m - 1 - p] + x[i][k - 1 - p]; }

int above(int i, long long t) {
    int first = 0, last = k;
    while (first < last) {
        int middle = (first + last) / 2;
        if (gain(i, middle) > t) first = middle + 1;
        else last = middle;
    }
    return first;
}

int all_above(long long t) {
    int count = 0;
    for (int i = 0; i < n; i++) count += above(i, t);
    return count;
}

int main() {
    if (scanf("%d %d %d", &n, &m, &k) != 3) return 1;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) {
            if (scanf("%d", &x[i][j]) != 1) return 1;
            s[i][j] = -1;
        }
    long long low = 0, high = 2000000000;
    while (low < high) {
        long long t = (low + high) / 2;
        if (all_above(t) <= n / 2 * k) high = t;
        else low = t + 1;
    }
    int ties = n / 2 * k - all_above(low), start = 0;
    long long total = 0;
    for (int i = 0; i < n; i++) {
        int p = above(i, low);
        while (p < k && ties > 0 && gain(i, p) == low) p++, ties--;
        for (int slot = 0; slot < k; slot++) {
            int j = slot < p ? m - 1 - slot : slot - p;
            s[i][j] = (start + slot) % k;
            total += slot < p ? x[i][j] : -x[i][j];
        }
        start += p;
    }
    printf("%lld\n", total);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) printf("%d%c", s[i][j], j + 1 < m ? ' ' : '\n');
}
