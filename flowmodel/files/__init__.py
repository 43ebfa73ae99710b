"""Models written for other solvers, and their solutions read back."""
