"""A command a file: its docstring, ``EXAMPLES``, ``add_arguments`` and ``run``."""
