"""Unset memory: how to fill it so that no read passes by luck, and the compiler's warnings."""

import re

FLAG = "-ftrivial-auto-var-init=pattern"  # from g++ 12 and clang 8
WARNINGS = ("-Wuninitialized", "-Wreturn-type")
# glibc fills what it hands out and takes back, but not in its cache of small blocks.
ENVIRONMENT = {"MALLOC_PERTURB_": "165", "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}
_MOST_WARNINGS = 5


def warnings_in(said: str, source: str) -> list[str]:
    """Those of unset variables and missing returns that are in the user's own file."""
    pattern = (
        rf"(?m)^{re.escape(source)}:(\d+):\d+: warning: (.*) \[-W(?:.*uninitialized|return-type)]"
    )
    found = dict.fromkeys(re.findall(pattern, said))
    return [f"line {line}: the compiler warns: {text}" for line, text in found][:_MOST_WARNINGS]
