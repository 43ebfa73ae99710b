"""Run a user's Python within limits, here or in a process of its own, and say what happened."""
