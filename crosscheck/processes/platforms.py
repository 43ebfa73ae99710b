"""All that is done in one way on Windows, and in another elsewhere."""

import faulthandler
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from multiprocessing import connection
from typing import IO, Any

import psutil

RSS_UNIT = 1 if sys.platform == "darwin" else 1024  # bytes, of ru_maxrss
_FIRST_WINDOWS_ERROR = 0xC0000000

if sys.platform == "win32":
    import msvcrt

    def pass_on(pipe: int, files: Sequence[int]) -> tuple[list[int], dict[str, Any]]:
        handles = [pipe, *map(msvcrt.get_osfhandle, files)]
        for handle in handles:
            os.set_handle_inheritable(handle, True)
        startup = subprocess.STARTUPINFO(lpAttributeList={"handle_list": handles})
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        return handles, {"startupinfo": startup, "creationflags": flags}

    def take_over(numbers: Sequence[int]) -> tuple[Any, list[int]]:
        for handle in numbers:
            os.set_handle_inheritable(handle, False)
        files = [msvcrt.open_osfhandle(handle, os.O_RDWR) for handle in numbers[1:]]
        return connection.PipeConnection(numbers[0]), files

    def kill_group(leader: int) -> None:
        pass  # Windows cannot, and its processes are found by their parents alone

    def peak_memory() -> int:
        return psutil.Process().memory_info().peak_wset

    def wants_a_core(process: psutil.Process) -> bool | None:
        return None  # Windows says that every process is running

    def offer_stack(file: IO[bytes], is_wanted: Callable[[], bool]) -> None:
        def watch() -> None:
            while not is_wanted():
                time.sleep(0.05)
            faulthandler.dump_traceback(file)

        threading.Thread(target=watch, daemon=True).start()

    def ask_for_stack(pid: int) -> None:
        pass  # its thread will see that the stack is wanted

else:
    import resource

    def pass_on(pipe: int, files: Sequence[int]) -> tuple[list[int], dict[str, Any]]:
        """The numbers by which a child gets these, and the options that start it with them."""
        return [pipe, *files], {"pass_fds": [pipe, *files], "start_new_session": True}

    def take_over(numbers: Sequence[int]) -> tuple[Any, list[int]]:
        """In that child, its end of the pipe and the descriptors of the files."""
        for number in numbers:
            os.set_inheritable(number, False)
        return connection.Connection(numbers[0]), list(numbers[1:])

    def kill_group(leader: int) -> None:
        """Raises OSError if no process group has this number."""
        os.killpg(leader, signal.SIGKILL)

    def peak_memory() -> int:
        """The most bytes that this process has held."""
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * RSS_UNIT

    def wants_a_core(process: psutil.Process) -> bool | None:
        """Whether any of its threads runs, or waits for a core or the disk; None if unknown."""
        if sys.platform != "linux":
            return None  # on macOS, psutil says that a sleeping process is running
        threads = [thread.id for thread in process.threads()]
        states = (each.status() for each in map(psutil.Process, threads or [process.pid]))
        return any(state in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP) for state in states)

    def offer_stack(file: IO[bytes], is_wanted: Callable[[], bool]) -> None:
        """Have this process write its Python stack to the file when asked, even in native code."""
        faulthandler.register(signal.SIGUSR1, file)

    def ask_for_stack(pid: int) -> None:
        os.kill(pid, signal.SIGUSR1)


def ending_in_words(code: int) -> str:
    """How a process ended, from its exit code or minus its signal."""
    if code < 0:
        return f"was killed by signal {-code} ({signal.strsignal(-code)})"
    return f"ended with the exit code {hex(code) if code >= _FIRST_WINDOWS_ERROR else code}"
