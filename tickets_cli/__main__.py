"""The ``tickets`` command, which is also ``python -m tickets_cli``."""

import os
import sys

_INTERRUPTED = 130


def run() -> None:
    """Ctrl-C may come while the command is still being imported, so nothing is imported before."""
    try:
        _pass_over_the_current_folder()
        from tickets_cli import main

        main.run()
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


def _pass_over_the_current_folder() -> None:
    """Keep a user's ``greedy.py`` from hiding ours under ``python -m``, which looks there first."""
    if __name__ == "__main__" and not sys.flags.safe_path:
        is_ours = os.path.isdir(os.path.join(sys.path[0], "tickets_cli"))
        if not is_ours and os.path.exists(sys.path[0]) and os.path.samefile(sys.path[0], os.curdir):
            del sys.path[0]


if __name__ == "__main__":
    run()
