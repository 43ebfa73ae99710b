// Holds the test on standard input to the contest's exact format and limits.
// usage: input [--subtask N]      Exit 42 if it is valid, and 43 with the cause if it is not.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>

static int line = 1;

static void require(bool holds, const char* what) {
    if (holds) return;
    std::fprintf(stderr, "line %d: expected %s\n", line, what);
    std::exit(43);
}

// A number in low..high, with no sign or leading zero, and then the byte `after`.
static int number(int low, int high, char after, const char* what) {
    long long value = 0;
    int digits = 0, c;
    while ((c = std::getchar()) >= '0' && c <= '9') {
        require(digits++ == 0 || value > 0, "no leading zero");
        value = value * 10 + (c - '0');
        require(value <= high, what);
    }
    require(digits > 0 && value >= low, what);
    require(c == after, after == ' ' ? "one space" : "a line feed");
    return static_cast<int>(value);
}

int main(int argc, char** argv) {
    int subtask = 7;
    for (int at = 1; at < argc; at++)
        if (argv[at] == std::string("--subtask")) subtask = at + 1 < argc ? std::atoi(argv[at + 1]) : 0;
    if (subtask < 1 || subtask > 7) {
        std::fprintf(stderr, "--subtask takes a number from 1 to 7\n");
        return 1;
    }

    int n = number(2, 1500, ' ', "n in 2..1500");
    int m = number(1, 1500, ' ', "m in 1..1500");
    int k = number(1, m, '\n', "k in 1..m");
    require(n % 2 == 0, "an even n");
    require(subtask != 1 || m == 1, "m = 1");
    require(subtask != 2 || k == 1, "k = 1");
    require(subtask != 4 || k == m, "k = m");
    require(subtask != 5 || std::max(n, m) <= 80, "n, m <= 80");
    require(subtask != 6 || std::max(n, m) <= 300, "n, m <= 300");

    int top = subtask == 3 ? 1 : 1000000000;
    for (line = 2; line < n + 2; line++)
        for (int j = 0, value = 0; j < m; j++)
            value = number(value, top, j + 1 < m ? ' ' : '\n', "sorted values within the limit");
    require(std::getchar() == EOF, "the end of the file");
    return 42;
}
