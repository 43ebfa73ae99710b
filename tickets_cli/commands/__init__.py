"""A command a file: its docstring, ``EXAMPLES``, ``add_arguments`` and ``run``.

It may also have a ``failure_code``, from its words to its exit code for unusable input.
"""
