"""Check a user's function that returns its answer, such as a greedy."""
