"""The game of IOI 2020 "Carnival Tickets": instances, the referee, certificates and files."""

import lazy_loader

# The stub beside this file lists the exports. Each is loaded on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
