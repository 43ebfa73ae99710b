"""The lemmas of ``docs/proof.md``, machine-checked with Z3."""
