"""What the languages share: the result of a build, and a way to run a compiler."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from crosscheck.programs.running import MIB, WARDEN, Streams, limits_for
from tickets.errors import ProgramError

GRADERS = Path(__file__).with_name("graders")
MAIN_SET_ASIDE = (
    "its main was set aside, and our grader calls find_maximum; "
    "the contest would not do that, so take the main out before you submit"
)
_TOOL_LIMITS = limits_for(seconds=120, mebibytes=4096)


@dataclass(frozen=True)
class Executable:
    """A command, and what is known about how it runs.

    Attributes
    ----------
    graded : bool
        One of our graders stands between the streams and the solution.
    own_main : bool
        It is a source file whose own ``main`` runs.
    opens_files : bool
        Its code opens a file by name.
    compiled : bool
        We compiled it, so it needs nothing from the user's folder and runs in a scratch one.
    source : Path or None
        The C++ file, which can be built again with the sanitizers.
    filled : bool
        Its unset memory is filled with a pattern.
    if_silent : str
        A hint to give if it prints nothing.
    """

    command: tuple[str, ...]
    graded: bool = False
    own_main: bool = False
    opens_files: bool = False
    compiled: bool = False
    source: Path | None = None
    filled: bool = False
    if_silent: str = ""
    environment: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


class ToolError(ProgramError):
    """A compiler or another tool ran and failed. The message is the tool's own."""


def run_tool(command: Sequence[str | Path], folder: Path) -> str:
    """The tool's standard output."""
    streams = Streams.within(folder)
    streams.input.touch()
    words = [str(word) for word in command]
    # Its temporary files go where we remove them, even if it is killed.
    ending = WARDEN.run(words, streams, _TOOL_LIMITS, 64 * MIB, None, {"TMPDIR": str(folder)})
    if ending.breach:
        raise ToolError(f"{command[0]} was stopped at its {ending.breach.value} limit")
    if ending.code:
        raise ToolError(streams.errors.read_text(errors="replace").rstrip())
    return streams.output.read_text(errors="replace")


def read_source(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise ProgramError(f"{path}: cannot read: {error.strerror}") from None


def split_words(text: str, origin: str) -> list[str]:
    """Words as a shell would split them, though none is run."""
    try:
        return shlex.split(text)
    except ValueError as error:
        raise ProgramError(f"{origin}{text}: {error}") from None
