// A full-score solution in the contest's style: bisect for the threshold, then deal.
public class tickets {
    // How many of a colour's gains, which never grow, are above t.
    static int above(int[] row, int k, long t) {
        int first = 0, last = k;
        while (first < last) {
            int p = (first + last) / 2;
            if (row[row.length - 1 - p] + row[k - 1 - p] > t) first = p + 1;
            else last = p;
        }
        return first;
    }

    long find_maximum(int k, int[][] x) {
        int n = x.length, m = x[0].length;
        long low = 0, high = 2_000_000_000L;
        while (low < high) {
            long t = (low + high) / 2, count = 0;
            for (int[] row : x) count += above(row, k, t);
            if (count <= n / 2 * k) high = t;
            else low = t + 1;
        }
        int tiesWanted = n / 2 * k;
        for (int[] row : x) tiesWanted -= above(row, k, low);

        long total = 0;
        int[][] s = new int[n][m];
        for (int i = 0, start = 0; i < n; i++) {
            int sure = above(x[i], k, low);
            int pluses = Math.min(above(x[i], k, low - 1), sure + tiesWanted);
            tiesWanted -= pluses - sure;
            java.util.Arrays.fill(s[i], -1);
            for (int slot = 0; slot < k; slot++) {
                int ticket = slot < pluses ? m - 1 - slot : slot - pluses;
                s[i][ticket] = (start + slot) % k;
                total += slot < pluses ? x[i][ticket] : -x[i][ticket];
            }
            start += pluses;
        }
        grader.allocate_tickets(s);
        return total;
    }
}
