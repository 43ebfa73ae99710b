"""Exact models that know nothing of the greedy: a min-cost flow and an integer program."""

import lazy_loader

try:
    import tickets.errors  # noqa: F401
except ModuleNotFoundError as error:
    raise ImportError(
        "Your tickets.py has the name of our package 'tickets', and one Python process can import "
        "only one of them. Rename yours, as to my_tickets.py."
    ) from error

# The stub beside this file lists the exports. Each is loaded on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
