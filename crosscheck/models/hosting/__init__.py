"""The user's function in a process of its own, where it can be stopped and may crash."""
