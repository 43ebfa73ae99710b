// Referees the allocation on standard input by the rules, and compares it with the jury's.
// usage: referee INPUT JURY_ANSWER FEEDBACK_FOLDER < OUTPUT
// Exit 42 if it is right, 43 if it is wrong, and 1 if the jury's files are at fault.
#include <algorithm>
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <regex>
#include <string>
#include <vector>
using std::string;
using std::to_string;

enum { JUDGE_ERROR = 1, RIGHT = 42, WRONG = 43 };

static string feedback;
static int n, m, k;
static std::vector<int> x;

[[noreturn]] static void finish(int code, const string& message) {
    std::fprintf(code == JUDGE_ERROR ? stderr : stdout, "%s\n", message.c_str());
    if (FILE* file = std::fopen((feedback + "/judgemessage.txt").c_str(), "w")) {
        std::fprintf(file, "%s\n", message.c_str());
        std::fclose(file);
    }
    std::exit(code);
}

// Plain integers between whitespace. Every fault ends the run with the code `blame`.
class Reader {
    string name, text;
    int blame;
    size_t at = 0;

    bool blank() const { return std::isspace(static_cast<unsigned char>(text[at])); }
    void skip_blanks() { while (at < text.size() && blank()) at++; }

public:
    Reader(FILE* file, const string& name, int blame, size_t most) : name(name), blame(blame) {
        if (!file) fail("cannot be opened");
        char block[1 << 16];
        while (size_t size = std::fread(block, 1, sizeof block, file))
            if (text.append(block, size).size() > most) fail("is far too long");
    }

    [[noreturn]] void fail(const string& cause) const { finish(blame, name + ": " + cause); }

    // The contest's grader prints a secret in the form of a UUID, and then OK.
    void skip_markers() {
        for (const char* marker : {"[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}", "OK"}) {
            skip_blanks();
            size_t end = text.find('\n', at);
            if (end == string::npos) return;
            string word = text.substr(at, text.find_last_not_of(" \t\r", end - 1) + 1 - at);
            if (word.size() <= 36 && std::regex_match(word, std::regex(marker))) at = end;
        }
    }

    long long number(long long low, long long high, const char* what) {
        skip_blanks();
        if (at == text.size()) fail(string("ends before ") + what);
        bool negative = text[at] == '-';
        size_t first = at += negative;
        long long value = 0;
        for (; at - first < 18 && text[at] >= '0' && text[at] <= '9'; at++) value = value * 10 + (text[at] - '0');
        bool padded = text[first] == '0' && (negative || at > first + 1);
        if (at == first || padded || (at < text.size() && !blank())) fail(string(what) + " is not a plain integer");
        if (negative) value = -value;
        if (value < low || value > high)
            fail(string(what) + " is " + to_string(value) + ", outside " + to_string(low) + ".." + to_string(high));
        return value;
    }

    void end() {
        skip_blanks();
        if (at < text.size()) fail("has too many numbers");
    }
};

static void read_input(const char* path) {
    Reader input(std::fopen(path, "rb"), "the input", JUDGE_ERROR, 64 << 20);
    n = input.number(2, 1500, "n");
    m = input.number(1, 1500, "m");
    k = input.number(1, m, "k");
    if (n % 2) input.fail("n is odd");
    x.resize(n * m);
    for (int& value : x) value = input.number(0, 1000000000, "a value");
    input.end();
}

// What an answer wins, if it is legal and claims just that.
static long long referee(FILE* file, const string& name, int blame) {
    Reader answer(file, name, blame, (1 << 20) + 32 * x.size());
    answer.skip_markers();
    long long claimed = answer.number(-(1LL << 62), 1LL << 62, "the total"), won = 0;
    std::vector<std::vector<int>> rounds(k);
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < m; j++) {
            int round = answer.number(-1, k - 1, "a round");
            if (round >= 0) rounds[round].push_back(x[i * m + j]);
        }
        for (int round = 0; round < k; round++)
            if (static_cast<int>(rounds[round].size()) != i + 1)
                answer.fail("colour " + to_string(i) + " does not play exactly one ticket in round " + to_string(round));
    }
    answer.end();
    for (auto& round : rounds) {
        std::nth_element(round.begin(), round.begin() + n / 2, round.end());
        for (int value : round) won += std::abs(value - round[n / 2]);  // a median is the best b
    }
    if (claimed != won) answer.fail("claims " + to_string(claimed) + ", but wins " + to_string(won));
    return won;
}

int main(int argc, char** argv) {
    if (argc < 4) {
        std::fprintf(stderr, "usage: %s INPUT JURY_ANSWER FEEDBACK_FOLDER < OUTPUT\n", argv[0]);
        return JUDGE_ERROR;
    }
    feedback = argv[3];
    read_input(argv[1]);
    long long best = referee(std::fopen(argv[2], "rb"), "the jury's answer", JUDGE_ERROR);
    long long won = referee(stdin, "the output", WRONG);
    string totals = "wins " + to_string(won) + ", and the jury " + to_string(best);
    if (won > best) finish(JUDGE_ERROR, "the output beats the jury's answer: it " + totals);
    finish(won == best ? RIGHT : WRONG, "the output " + totals);
}
