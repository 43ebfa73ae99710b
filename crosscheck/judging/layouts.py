"""Tell a test set's inputs from its answers and its other files, by their names alone."""

import re
from collections.abc import Collection
from pathlib import PurePosixPath
from typing import Literal

Role = Literal["input", "answer", "other"]

_PACKING = r"\.(gz|xz|bz2)$"
_INPUT_FOLDERS = ("in", "input", "inputs")
_ANSWER_FOLDERS = ("out", "output", "outputs", "ans", "answer", "answers")
_ANSWER_ENDINGS = (".a", ".ans", ".out", ".ok", ".sol")
_CODE_OR_PROSE = (
    r"^(readme|licen[cs]e|makefile)|\.(c|cc|cpp|h|java|py|sh|md|tex|pdf|ya?ml|json|xml|desc)$"
)
# 01.in, 1.in.txt, name.in.1a; and input3.txt, x_input0.txt, input.01, in01.txt
_MARKED = r".\.({0})(\.[^.]+)?$"
_NAMED = r"(^|[-_.])({0})[^.]*(\.txt|\.\d+)?$|^{1}[-_.]?\d+(\.txt)?$"


def is_passed_over(folder: str) -> bool:
    """Whether a folder of this name is hidden, or holds tests that are broken on purpose."""
    return folder.startswith((".", "invalid_")) or folder == "__MACOSX"


def role_of(name: str, names: Collection[str]) -> Role:
    """What the file ``name`` is, in a set of these relative ``names``."""
    path = PurePosixPath(re.sub(_PACKING, "", name.lower()))
    if path.name.startswith(".") or re.search(_CODE_OR_PROSE, path.name):
        return "other"
    if re.search(_MARKED.format("in|inp|input"), path.name) and path.suffix not in _ANSWER_ENDINGS:
        return "input"
    if path.suffix in _ANSWER_ENDINGS or re.search(_MARKED.format("out|ans|output"), path.name):
        return "answer"
    if re.search(_NAMED.format("input", "in"), path.name):
        return "input"
    if re.search(_NAMED.format("output|answer", "out"), path.name):
        return "answer"
    for folder in reversed(path.parent.parts):
        if folder in _INPUT_FOLDERS + _ANSWER_FOLDERS:
            return "input" if folder in _INPUT_FOLDERS else "answer"
    stem = name.removesuffix(".txt")
    answered = any(stem + ending in names for ending in _ANSWER_ENDINGS)
    return "input" if answered or re.fullmatch(r"\d+(\.txt)?", path.name) else "other"
