"""Build, run and score other people's programs. This is no sandbox."""
