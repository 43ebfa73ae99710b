"""A file for each modelling library, and for LP and MPS files: their model in, ours out."""
