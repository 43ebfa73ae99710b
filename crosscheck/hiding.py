"""Notice that a user's file has the name of one of our packages. This imports none of them."""

import importlib.util
import os

OUR_SOLVERS = ("greedy", "flowmodel", "crosscheck")
OUR_PACKAGES = ("tickets", *OUR_SOLVERS)


def hiding_message(package: str, path: object) -> str:
    return (
        f"Your {path} has the name of our package {package!r}, and one Python process can import "
        f"only one of them. Rename yours, as to my_{package}.py. Or check your code with the "
        "command, as in: tickets crosscheck --function FILE.py"
    )


def require_our_packages() -> None:
    """Raise ImportError if a file of the user's would be imported in place of one of ours."""
    for package in OUR_PACKAGES:
        spec = importlib.util.find_spec(package)
        if spec and spec.origin and not is_our_package(os.path.dirname(spec.origin), package):
            raise ImportError(hiding_message(package, spec.origin), name=package)


def is_our_package(folder: str, package: str) -> bool:
    """Say whether the folder is that package, in this installation or in another copy of it."""
    is_typed = os.path.exists(os.path.join(folder, "py.typed"))
    return is_typed and os.path.basename(folder) == package
