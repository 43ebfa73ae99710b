"""Models in LP and MPS files."""
