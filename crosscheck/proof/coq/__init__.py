"""The theorems for every size, proved in Coq. The proofs are in ``theories/``."""
