"""The machine checks of ``docs/proof.md``."""
