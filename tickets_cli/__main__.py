"""``python -m tickets_cli`` is the ``tickets`` command."""

from tickets_cli.main import run

if __name__ == "__main__":
    run()
