"""The ``tickets`` command, which is also ``python -m tickets_cli``."""

import sys

_INTERRUPTED = 130


def run() -> None:
    """Ctrl-C may come while the command is still being imported, so nothing is imported before."""
    try:
        from tickets_cli import main

        main.run()
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


if __name__ == "__main__":
    run()
