"""The words with which libraries say that they lack memory, or a licence for a larger model."""

import re

NO_MEMORY = re.compile(r"(?i)out of memory|bad_alloc|cannot allocate memory")
SIZE_LIMITED = re.compile(
    r"size-limited|problem size limits|promotional version|community edition|too many rows and col",
    re.IGNORECASE,
)
