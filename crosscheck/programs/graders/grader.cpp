// Runs a contest-style solution on standard input. It prints the answer, or one line
// "!kind cause" if the solution breaks the interface. Its own input and output are quick, so
// that the time measured is the solution's.
// It is C++11, since the user's flags apply to it too.
#include <unistd.h>

#include <cstdio>
#include <string>
#include <utility>
#include <vector>

// Each function gets the linkage that the solution gave it.
#ifdef C_FIND_MAXIMUM
extern "C"
#endif
long long find_maximum(int k, std::vector<std::vector<int>> x);
#ifdef C_ALLOCATE_TICKETS
extern "C"
#endif
void allocate_tickets(std::vector<std::vector<int>> s);

namespace {

size_t n, m;
bool called = false;
std::vector<std::vector<int>>* allocation;
FILE* out;

[[noreturn]] void finish() {
    fflush(nullptr);
    _exit(0);
}

[[noreturn]] void fault(const char* kind, const std::string& cause) {
    fprintf(out, "!%s %s\n", kind, cause.c_str());
    finish();
}

int read_number() {
    int value = 0;
    for (int c = getchar_unlocked(); c >= '0'; c = getchar_unlocked()) value = value * 10 + (c - '0');
    return value;
}

// Spell a number just before `end`, and return where it starts.
char* spell(int number, char* end) {
    unsigned rest = number < 0 ? 0u - number : number;
    do *--end = '0' + rest % 10;
    while (rest /= 10);
    if (number < 0) *--end = '-';
    return end;
}

}  // namespace

void allocate_tickets(std::vector<std::vector<int>> s) {
    using std::to_string;
    if (called) fault("called_twice", "allocate_tickets was called twice");
    called = true;
    if (s.size() != n)
        fault("wrong_shape", "allocate_tickets got " + to_string(s.size()) + " rows, but n = " + to_string(n));
    for (size_t i = 0; i < n; i++)
        if (s[i].size() != m)
            fault("wrong_shape", "allocate_tickets got " + to_string(s[i].size()) + " entries in row " +
                                     to_string(i) + ", but m = " + to_string(m));
    allocation = new std::vector<std::vector<int>>(std::move(s));
}

int main() {
    // What the solution prints is debugging: send it to standard error. That includes what its
    // global constructors have left in the buffer.
    out = fdopen(dup(STDOUT_FILENO), "w");
    dup2(STDERR_FILENO, STDOUT_FILENO);

    n = read_number();
    m = read_number();
    int k = read_number();
    std::vector<std::vector<int>> x(n, std::vector<int>(m));
    for (auto& row : x)
        for (int& value : row) value = read_number();

    long long total = find_maximum(k, std::move(x));
    if (!called) fault("not_called", "find_maximum returned without calling allocate_tickets");

    fprintf(out, "%lld\n", total);
    std::vector<char> line(m * 12);
    for (auto& row : *allocation) {
        char *end = line.data() + line.size(), *start = end;
        for (size_t j = m; j-- > 0;) {
            *--start = j + 1 < m ? ' ' : '\n';
            start = spell(row[j], start);
        }
        fwrite(start, 1, end - start, out);
    }
    fflush(out);
}
