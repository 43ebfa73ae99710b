"""Optional dependencies and outside tools, and how to get them."""

import importlib.util
import os
import sys

from tickets.errors import MissingExtraError


def require_extra(extra: str, module: str, distribution: str) -> None:
    """Raise MissingExtraError, with the install command, unless ``module`` can be imported."""
    if importlib.util.find_spec(module) is None:
        advice = how_to_install(distribution, extra)
        raise MissingExtraError(f"this needs the {extra!r} extra. {advice}")


def how_to_install(package: str, extra: str = "") -> str:
    """The command that adds a package, for the way in which we were installed if that shows."""
    by_marker = {
        "uv-receipt.toml": f"uv tool install --with {package} .",
        "pipx_metadata.json": f"pipx inject carnival-tickets {package}",
    }
    for marker, command in by_marker.items():
        if os.path.exists(os.path.join(sys.prefix, marker)):
            return f"To add {package}, run this in the project's folder:\n  {command}"
    commands = [f"{sys.executable} -m pip install {package}"]
    commands += [f'pip install ".[{extra}]"'] if extra else []
    intro = f"To add {package}, run one of these in the project's folder, as you installed it:"
    return "\n  ".join([intro, *commands, *by_marker.values()])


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
