"""The address and undefined-behaviour sanitizers: how to build with them, and their reports."""

import re
from pathlib import Path

FLAGS = (
    "-O1",
    "-g",
    "-fno-omit-frame-pointer",
    "-fsanitize=address,undefined",
    "-fno-sanitize-recover=all",
    "-D_GLIBCXX_ASSERTIONS",
    "-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_EXTENSIVE",
    "-no-pie",  # older runtimes hang at start-up if a newer kernel puts the program too high
)
# A contest program need not free its memory. A failed assertion should show where it was.
ENVIRONMENT = {
    "ASAN_OPTIONS": "detect_leaks=0:handle_abort=1:handle_sigill=1:color=never",
    "UBSAN_OPTIONS": "print_stacktrace=1:color=never",
}
TIME_FACTOR, MEMORY_FACTOR = 10, 3
NOTHING = (
    "they found nothing; they cannot see a read of unset memory, an endless loop, "
    "or an index that lands inside another array"
)

_ERRORS = (
    r"runtime error: (.*)",
    r"(Assertion .* failed)",
    r"(?m)^ +what\(\): +(.*)",
    r"ERROR: AddressSanitizer: (attempting [\w-]+|[\w-]+)",
)


def finding(errors: str, source: Path) -> str | None:
    """The error in a sanitizer's report, with the innermost line of the user's own file."""
    if "Sanitizer" not in errors and "runtime error: " not in errors:
        return None
    error = next((match for pattern in _ERRORS if (match := re.search(pattern, errors))), None)
    if error is None:
        return None
    report = errors[errors.rfind("\n", 0, error.start()) + 1 :]
    place = re.search(rf"(?<![\w.-]){re.escape(source.name)}:(\d+)", report)
    return f"{source}{f':{place[1]}' if place else ''}: {error[1]}"


def advice(errors: str) -> str:
    """How to get the sanitizers' libraries, if those are what the compiler misses."""
    if re.search(r"(find|open).*(asan|ubsan)", errors):
        return "\ninstall the compiler's sanitizer libraries (libasan and libubsan, or compiler-rt)"
    return ""
