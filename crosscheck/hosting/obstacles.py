"""An exception that comes from the installation, and so says nothing about the user's code."""

import os
import re
import sys
import traceback
from pathlib import Path

from crosscheck.hiding import OUR_SOLVERS, is_our_package
from crosscheck.processes.scratch import require_room
from crosscheck.protocol.tracebacks import is_library
from tickets.errors import ProgramError
from tickets.extras import how_to_install

_OF_A_MISSING_NAME = (ImportError, AttributeError, NameError, TypeError)
_PULP = re.compile(r"\bLp[A-Z]|PULP_|\bpulp\b|\.constraints\b")
_PULP_HINT = (
    "this is PuLP {}, which lacks some calls of PuLP 3: make variables with problem.add_variable "
    "or problem.add_variable_dicts, and take the status from solve's result; or install 'pulp<4'"
)


def require_no_obstacle(error: BaseException, cause: str, source: str | None) -> None:
    """Raise ProgramError if the code has met a missing package, or a hidden one of its own.

    Those are beside its ``source`` file. Give None if the files there may be other people's.
    """
    require_room(error)
    if obstacle := (source and _hidden_neighbour(error, source)) or _missing_package(error):
        raise ProgramError(f"{with_advice(error, cause)}\n{obstacle}")


def with_advice(error: BaseException, cause: str) -> str:
    """The cause, and what is known to differ in the installed version of a library."""
    return "\n".join([cause, *_pulp_hint(error, cause)])


def neighbours(folder: str) -> dict[str, Path]:
    """The modules and packages in a folder, by name.

    Ours are left out, for those who work in our folder.
    """
    packages = (path.parent for path in Path(folder).glob("*/__init__.py"))
    theirs = (path for path in packages if not is_our_package(str(path), path.name))
    found = [*Path(folder).glob("*.py"), *theirs]
    return {path.stem: path.absolute() for path in found}


def _hidden_neighbour(error: BaseException, source: str) -> str:
    """A message if the error may come from one of our modules hiding a file of the user's."""
    files = [frame.filename for frame in traceback.extract_tb(error.__traceback__)]
    if not isinstance(error, _OF_A_MISSING_NAME) and not is_library(files[-1]):
        return ""
    theirs = {file for file in (source, *files) if os.path.isfile(file) and not is_library(file)}
    text = "\n".join(Path(file).read_text(errors="replace") for file in theirs)
    for name, path in (neighbours(os.curdir) | neighbours(os.path.dirname(source))).items():
        loaded = getattr(sys.modules.get(name), "__file__", None)
        is_other = loaded and is_library(loaded) and str(path) not in (source, loaded)
        if is_other and re.search(rf"\b(from|import( [\w., ]*,)?) +{re.escape(name)}\b", text):
            return f"the module {name!r} here is {loaded}, which hides your {path}: rename yours"
    return ""


def _missing_package(error: BaseException) -> str:
    if not isinstance(error, ImportError):
        return ""
    module = getattr(error.__cause__, "name", None) or error.name
    name = module.partition(".")[0] if module else "PACKAGE"
    if name in OUR_SOLVERS:  # which a submission may not import
        return "hand in every module that the function needs"
    if not isinstance(error, ModuleNotFoundError) and name in sys.modules:
        return f"the Python that runs it is {sys.executable}; see which version of {name} that has"
    return f"the Python that runs it is {sys.executable}. {how_to_install(name)}"


def _pulp_hint(error: BaseException, cause: str) -> list[str]:
    version = str(getattr(sys.modules.get("pulp"), "__version__", "3"))
    files = " ".join(frame.filename for frame in traceback.extract_tb(error.__traceback__)[-1:])
    is_about_pulp = isinstance(error, _OF_A_MISSING_NAME) and _PULP.search(f"{cause} {files}")
    if not is_about_pulp or version.startswith("3"):
        return []
    if "numpy" in str(error):
        return [f"this is PuLP {version}, which takes no numpy number here: use int() or tolist()"]
    return [_PULP_HINT.format(version)]
