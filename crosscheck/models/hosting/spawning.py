"""Start one of our modules in a new process, with a connection to it and some open files."""

import multiprocessing
import os
import subprocess
import sys
from collections.abc import Sequence
from multiprocessing import connection
from typing import IO, Any

from flowmodel import child_process

if sys.platform == "win32":
    import msvcrt


def spawn(
    module: str, files: Sequence[IO[bytes]] = ()
) -> tuple[subprocess.Popen[bytes], connection.Connection]:
    """It is out of Ctrl-C's reach, so that it can clean up."""
    ours, theirs = multiprocessing.Pipe()
    numbers = [theirs.fileno(), *(file.fileno() for file in files)]
    options: dict[str, Any] = {"pass_fds": numbers, "start_new_session": True}
    if sys.platform == "win32":
        numbers[1:] = map(msvcrt.get_osfhandle, numbers[1:])
        for handle in numbers:
            os.set_handle_inheritable(handle, True)
        startup = subprocess.STARTUPINFO(lpAttributeList={"handle_list": numbers})
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        options = {"startupinfo": startup, "creationflags": flags}
    command, nothing = [*child_process.command(module), *map(str, numbers)], subprocess.DEVNULL
    with theirs:
        process = subprocess.Popen(
            command, stdin=nothing, stdout=nothing, stderr=nothing, **options
        )
    return process, ours


def inherited() -> tuple[connection.Connection, list[IO[bytes]]]:
    """In the new process, the other end of the connection, and the files."""
    numbers = list(map(int, sys.argv[1:]))
    if sys.platform == "win32":
        for handle in numbers:
            os.set_handle_inheritable(handle, False)
        parent = connection.PipeConnection(numbers[0])
        numbers[1:] = [msvcrt.open_osfhandle(handle, os.O_RDWR) for handle in numbers[1:]]
    else:
        for number in numbers:
            os.set_inheritable(number, False)
        parent = connection.Connection(numbers[0])
    return parent, [os.fdopen(number, "r+b", buffering=0) for number in numbers[1:]]
