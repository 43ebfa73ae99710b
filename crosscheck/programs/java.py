"""Build Java, from a file of any name."""

import re
import shutil
from pathlib import Path

from crosscheck.programs.running import SetupError
from crosscheck.programs.tools import (
    GRADERS,
    MAIN_SET_ASIDE,
    Executable,
    ToolError,
    read_source,
    run_tool,
)
from tickets.errors import ProgramError
from tickets.extras import how_to_get

_NOT_CODE = r'(?s)//[^\n]*|/\*.*?\*/|""".*?"""|"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])*\''
_TYPE = r"\b(?:class|interface|enum|record)\s+([\w$]+)"
_MAIN = r"\bvoid\s+main\s*\(\s*(?:final\s+)?(?:java\.lang\.)?String"
_BARE_MAIN = r"\bvoid\s+main\s*\(\s*\)"
_OPENS_A_FILE = r"\bnew\s+(?:java\.io\.)?File(?:\s*\(|\w+\s*\((?!\s*FileDescriptor))|\bFiles\."
_BARE_MAIN_SINCE = 25
_OUTSIDE_THE_HEAP = 64  # MiB that the virtual machine needs for itself


def build(path: Path, folder: Path, mebibytes: int) -> Executable:
    """Compile a copy named after its public class, with our grader if it calls one."""
    javac, java = shutil.which("javac"), shutil.which("java")
    if not (javac and java):
        raise SetupError(f"Java needs javac and java; install a JDK ({how_to_get('jdk')})")
    # Only comments and strings can hold what is not UTF-8.
    text = read_source(path).decode("utf-8-sig", "replace")
    code = re.sub(_NOT_CODE, " ", text)
    public, mains = _outline(code, _MAIN)
    bare = not mains and not re.search(r"\bgrader\b", code) and _outline(code, _BARE_MAIN)[1]
    if bare:
        _check_version(path, javac, folder)
        mains = [name or "tickets" for name in bare]  # with no class, it is named after the file
    package = re.search(r"\bpackage\s+([\w.]+)\s*;", code)
    calls_grader = re.search(r"\bgrader\s*\.\s*allocate_tickets", code)
    graded = not mains or bool(calls_grader and "grader" not in re.findall(_TYPE, code))

    classes = folder / "classes"
    classes.mkdir()
    sources = {classes / f"{public or 'tickets'}.java": text}
    if graded:
        grader = (GRADERS / "grader.java").read_text()
        sources.setdefault(classes / "grader.java", (package[0] if package else "") + grader)
    for copy, content in sources.items():
        copy.write_text(content, encoding="utf-8")
    try:
        run_tool(
            [javac, "-encoding", "UTF-8", "-nowarn", "-cp", classes, "-d", classes, *sources],
            folder,
        )
    except ToolError as error:
        said = str(error).replace(str(next(iter(sources))), str(path)).replace(f"{classes}/", "")
        raise ProgramError(f"{path}: does not compile:\n{said}") from None

    entry = "grader" if graded else public if public in mains else mains[0]
    heap = max(mebibytes - _OUTSIDE_THE_HEAP, 16)
    options = (
        f"-Xmx{heap}m",
        f"-Xss{min(mebibytes, 1024)}m",
        "-XX:+UseSerialGC",  # the threads of other collectors would spend the program's time
        "-XX:-UsePerfData",
        "-Xlog:disable",  # the machine's warnings go to standard output
        "-DONLINE_JUDGE=true",
    )
    return Executable(
        (java, *options, "-cp", str(classes), f"{package[1]}.{entry}" if package else entry),
        graded=graded,
        own_main=not graded,
        opens_files=bool(re.search(_OPENS_A_FILE, code)),
        compiled=True,
        notes=(MAIN_SET_ASIDE,) if graded and mains else (),
    )


def _check_version(path: Path, javac: str, folder: Path) -> None:
    version = re.search(r"javac (\d+)", run_tool([javac, "-version"], folder))
    if not version or int(version[1]) < _BARE_MAIN_SINCE:
        raise SetupError(
            f"{path}: void main() needs JDK {_BARE_MAIN_SINCE} or later; install one, "
            "or write public static void main(String[] args) in a class"
        )


def _outline(code: str, main: str) -> tuple[str | None, list[str]]:
    """The public top-level type, and the binary names of the types that have a ``main``."""
    public, mains, opening = None, [], ""
    enclosing: list[str] = []
    for match in re.finditer(rf"(\bpublic\s+(?:\w+\s+)*?)?{_TYPE}|{main}|[{{}}]", code):
        if match[2]:
            opening = match[2]
            public = opening if match[1] and not enclosing else public
        elif match[0] == "{":
            enclosing.append(opening)
            opening = ""
        elif match[0] == "}":
            del enclosing[-1:]
        else:
            mains.append("$".join(enclosing))
    return public, mains
