"""The statement without its scores, and as plain text, which DOMjudge imports where TeX is not."""

import re
from collections.abc import Sequence

from crosscheck.judging.suite import jury_answer
from tickets.formats.writing import format_answer, format_instance
from tickets.instance import Instance

# All the TeX that the statement uses, in the order in which it is replaced.
_PLAIN = (
    (r"\\(?:problemname|section\*)\{(.*?)\}", r"== \1 =="),
    (r"\\(?:begin|end)\{.*\n|\\hline\n(?=Group)| \\\\ \\hline|\$", ""),
    (r"\\\[ (.*) \\\]", r"    \1"),
    (r"_\{(.*?),(.*?)\}", r"[\1][\2]"),
    (r"_(?:\{(.*?)\}|(\d))", r"[\1\2]"),
    (r"\\le\b", "<="),
    (r"\\dots", "..."),
    (r" & ", " | "),
)


def without_scoring(tex: str) -> str:
    return re.sub(r"(?s)\\section\*\{Scoring\}.*?(?=\\section)", "", tex)


def as_text(tex: str, samples: Sequence[Instance]) -> str:
    """With the samples, which a judge adds only to the TeX."""
    text = tex
    for pattern, plain in _PLAIN:
        text = re.sub(pattern, plain, text)
    for number, sample in enumerate(samples, start=1):
        answer = jury_answer(f"sample {number}", sample)
        text += f"\n== Sample input {number} ==\n\n{format_instance(sample)}"
        text += f"\n== Sample output {number} ==\n\n{format_answer(answer)}"
    return text
