"""What a process may have lost before it starts: its standard streams, or its folder."""

import os

from tickets.errors import FileError

NO_FOLDER = "the current folder has been deleted"


def fill_standard_streams() -> None:
    """Open any that is closed on the null device, or the next file would take its number."""
    for number in range(3):
        try:
            os.fstat(number)
        except OSError:
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)


def current_folder() -> str:
    """Raises FileError if it is gone."""
    try:
        return os.getcwd()
    except FileNotFoundError:
        raise FileError(f"{NO_FOLDER}; change to one that exists") from None
