"""Coq's and Z3's checks of the proof (``docs/machine-checks.md``)."""
