"""Optional dependencies and outside tools, and how to get them."""

import importlib.util
import sys

from tickets.errors import MissingExtraError


def require_extra(extra: str, module: str, distribution: str) -> None:
    """Raise MissingExtraError, with the install command, unless ``module`` can be imported."""
    if importlib.util.find_spec(module) is None:
        raise MissingExtraError(f"this needs the {extra!r} extra. {how_to_install(distribution)}")


def how_to_install(package: str) -> str:
    """Say how to add a package, in words that hold for every installer."""
    return (
        f"Add {package} to the environment of carnival-tickets, with the tool that you installed "
        f"that with; for pip: {sys.executable} -m pip install {package}"
    )


# The packages of Debian, Fedora, Arch and Homebrew.
_PACKAGES = {
    "g++": ("g++", "gcc-c++", "gcc", None),
    "binutils": ("binutils", "binutils", "binutils", None),
    "jdk": ("default-jdk", "java-latest-openjdk-devel", "jdk-openjdk", "--cask temurin"),
    "pypy": ("pypy3", "pypy3", "pypy3", "pypy3"),
    "coq": ("coq", "coq", "rocq rocq-stdlib", "rocq"),
}


def how_to_get(tool: str) -> str:
    """The command that installs an outside tool on this machine, as far as we can tell."""
    import shutil

    debian, fedora, arch, homebrew = _PACKAGES[tool]
    if sys.platform == "darwin":
        return f"brew install {homebrew}" if homebrew else "xcode-select --install"
    if sys.platform == "win32":
        return f"in WSL, apt install {debian}"
    if shutil.which("dnf"):
        return f"dnf install {fedora}"
    return f"pacman -S {arch}" if shutil.which("pacman") else f"apt install {debian}"
