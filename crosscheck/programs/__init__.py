"""Build and run other people's programs. This is no sandbox."""
