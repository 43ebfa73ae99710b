"""Everything that compares: generators, brute force, campaigns, the judge and the proofs."""

from typing import TYPE_CHECKING

from tickets._lazy import lazy_exports

if TYPE_CHECKING:
    from crosscheck.brute import solve_brute
    from crosscheck.families import FAMILIES, generate
else:
    __getattr__ = lazy_exports(__name__, {"brute": "solve_brute", "families": "FAMILIES generate"})

__all__ = ["FAMILIES", "generate", "solve_brute"]
