"""Everything that compares: generators, brute force, campaigns, the judge and the proofs."""

import lazy_loader

from crosscheck.hiding import require_our_packages

require_our_packages()

# The stub beside this file lists the exports. Each is loaded on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__.remove("strategies")  # which needs an extra
