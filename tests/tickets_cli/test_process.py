"""The command as a real process: pipes, full disks, memory caps and signals."""

import contextlib
import gzip
import json
import os
import resource
import signal
import subprocess
import sys

import psutil
import pytest
from support import DATA, EXAMPLES, TICKETS, needs, needs_linux, wait_until

from tickets.formats.saving import save

pytestmark = needs_linux
ONE = EXAMPLES / "example-1.in"
LARGE = ["generate", "-n", "500", "-m", "500", "-k", "9"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


def capped(limit=resource.RLIMIT_AS, size=300 << 20):
    return lambda: resource.setrlimit(limit, (size, size))


@pytest.mark.parametrize(
    ("head", "filler", "message"),
    [
        (b"20000 5001 1\n", b"1 ", "size limit"),
        (b"10000 10000 1\n", b"1 ", "not enough memory"),
        (b"2 2 1\n", b"1 2\n", "too many values"),
        (b"2 2 1 ", b"1,", "split by commas"),
        (b"2 2 1\n", b"1 ", "too many values"),
        (b"2 2 1\n", b"1", "one word or one gap"),
        (b"2 2 1\n", b" ", "one word or one gap"),
        (b"2 2 1\n", b"\n", "blank lines"),
        (b"2 2 1\n#", b" and on", "comments"),
        (b"", b"\0", "one word or one gap"),
        (b"", b"\r", "blank lines"),
        (b"", b"y\n", "still no line"),
        (b"2 2 1\n[[", b"1, ", "too many values"),
        (b"2 2 1\n[", b"[1, 2], ", "too many values"),
        (b'{"x": ', b"[ ", "nested too deeply"),
        (b'{"other": ', b"[ ", "nested over 8"),
        (b'{"other": [', b"1, ", "padding"),
        (b"find_maximum(", b"\n", "blank lines"),
    ],
)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_endless_input_is_refused_under_a_memory_cap(head, filler, message, pack):
    chunk = pack(filler * 100_000)
    with subprocess.Popen(
        [*TICKETS, "solve"], stdin=subprocess.PIPE, bufsize=0, preexec_fn=capped(), **PIPES
    ) as process:
        with contextlib.suppress(BrokenPipeError):
            process.stdin.write(pack(head))
            for _ in range(10_000):
                process.stdin.write(chunk)
            pytest.fail("it read a gigabyte")
        assert process.wait() == 2
        assert process.stdout.read() == b""
        assert message in process.stderr.read().decode()


def test_a_closed_pipe_is_quiet():
    with subprocess.Popen([*TICKETS, *LARGE], **PIPES) as process:
        process.stdout.read(5)
        process.stdout.close()
        assert process.wait() == 141
        assert process.stderr.read() == b""


@pytest.mark.parametrize("words", [LARGE, ["solve", ONE], ["crosscheck", ONE], ["--help"]])
def test_a_full_disk(words):
    with open("/dev/full", "wb") as full:
        result = subprocess.run([*TICKETS, *words], stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 2
    assert result.stderr == "tickets: standard output: cannot write: No space left on device\n"


def test_a_failed_write_keeps_the_old_file(tmp_path):
    target = tmp_path / "out"
    target.write_text("precious")
    small_disk = capped(resource.RLIMIT_FSIZE, 100_000)
    result = subprocess.run([*TICKETS, *LARGE, "-o", target], preexec_fn=small_disk, **PIPES)
    assert result.returncode == 2
    assert b"cannot write" in result.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


def test_saving_follows_links_and_keeps_the_mode(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    save(link, [b"new"])
    assert link.is_symlink()
    assert target.read_text() == "new"
    assert target.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("given", ["in", "link", "-"])
def test_the_input_is_never_overwritten(tmp_path, given):
    (tmp_path / "in").write_bytes(ONE.read_bytes())
    (tmp_path / "link").symlink_to("in")
    with (tmp_path / "in").open() as stdin:
        command = [*TICKETS, "solve", given, "-o", "./in"]
        result = subprocess.run(command, stdin=stdin, cwd=tmp_path, **PIPES)
    assert result.returncode == 2
    assert b"refusing to overwrite" in result.stderr
    assert (tmp_path / "in").read_bytes() == ONE.read_bytes()


def test_solve_imports_only_what_it_uses():
    script = f"""
import sys, numpy
before = set(sys.modules)
from tickets_cli.main import main
main(["solve", {str(ONE)!r}])
print(*set(sys.modules) - before)
"""
    imported = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "greedy.solver" in imported
    unused = "crosscheck flowmodel networkx pulp tqdm gzip shutil tickets.rules greedy.walk"
    assert not imported & set(unused.split())


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_reports_the_work_so_far_and_leaves_nothing(tmp_path, jobs):
    log, script = tmp_path / "log", tmp_path / "counted.py"
    log.touch()
    logging = f"open({str(log)!r}, 'a').write('.')\n"
    script.write_text((EXAMPLES / "right.py").read_text() + logging)
    words = ["crosscheck", "--cases", "5000", "--jobs", jobs, "--json", "--program", script]
    with subprocess.Popen([*TICKETS, *words], start_new_session=True, **PIPES) as process:
        # Workers report in batches, so it takes many runs before some have surely been counted.
        wait_until(lambda: log.stat().st_size > (3 if jobs == "1" else 90))
        family = psutil.Process(process.pid).children(recursive=True)
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate(timeout=60)
    report = json.loads(out)
    assert process.returncode == 130
    assert err == b""
    assert report["interrupted"] is True
    assert report["solvers"]["program"]["agreed"] > 0
    wait_until(lambda: not any(map(is_alive, family)))


def is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_the_program_does_not_outlive_the_judge(tmp_path, ending):
    pid = tmp_path / "pid"
    pid.touch()
    hang = f"import os, time; open({str(pid)!r}, 'w').write(str(os.getpid())); time.sleep(200)"
    words = ["judge", "--time-limit", "100", "--tests", EXAMPLES, "--", sys.executable, "-c", hang]
    env = {**os.environ, "TMPDIR": str(tmp_path)}
    with subprocess.Popen([*TICKETS, *words], env=env, **PIPES) as process:
        wait_until(pid.read_text)
        program = psutil.Process(int(pid.read_text()))
        process.send_signal(ending)
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    wait_until(lambda: not is_alive(program))


def test_a_descriptor_is_written_to_and_not_replaced(tmp_path):
    target = tmp_path / "log"
    target.write_text("before\n")
    with target.open("a") as log:
        command = [*TICKETS, "solve", ONE, "-o", f"/dev/fd/{log.fileno()}"]
        subprocess.run(command, pass_fds=[log.fileno()], check=True)
        log.write("after\n")
    assert target.read_text() == "before\n7\n1 -1 0\n0 -1 1\nafter\n"


def test_a_read_only_folder_gets_the_blame(cli, tmp_path, monkeypatch):
    (tmp_path / "out").write_text("precious")
    monkeypatch.setattr(
        os, "access", lambda path, _: not os.path.isdir(path)
    )  # root may write anywhere
    result = cli("solve", ONE, "-o", tmp_path / "out")
    assert result.code == 2
    assert f"its folder {tmp_path} is read-only" in result.err
    assert (tmp_path / "out").read_text() == "precious"


def test_a_profiler_and_exit_handlers_get_their_turn(tmp_path):
    profile = tmp_path / "profile"
    subprocess.run(
        [sys.executable, "-m", "cProfile", "-o", profile, *TICKETS[1:], "solve", ONE], **PIPES
    )
    assert profile.stat().st_size > 0
    script = "import atexit, tickets_cli.main as m; atexit.register(print, 'bye'); m.run()"
    assert subprocess.check_output([sys.executable, "-c", script, "solve", ONE]).endswith(b"bye\n")


@pytest.mark.parametrize(
    ("words", "in_a_child"),
    [
        (["solve", "--solver", "ilp", DATA / "slow-ilp.in"], True),
        (["solve", "--solver", "ortools", "big.in"], True),
        (["prove"], False),
        (["package", "out"], False),
        pytest.param(["prove", "--coq"], True, marks=needs("coqc")),
    ],
    ids=["ilp", "ortools", "z3", "package", "coq"],
)
def test_ctrl_c_ends_the_work_with_130(cli, tmp_path, words, in_a_child):
    cli("generate", "-n", 1500, "-m", 1500, "-k", 700, "-o", tmp_path / "big.in")
    # No ILP is slow enough to need a process of its own, so it gets one at once.
    hurried = "import flowmodel.ilp.solving as i, tickets_cli.main as m\n"
    hurried += "i.IN_PROCESS_SECONDS = 1e-9; m.run()"
    command = [sys.executable, "-c", hurried] if "ilp" in words else TICKETS
    with subprocess.Popen(
        [*command, *words], cwd=tmp_path, start_new_session=True, **PIPES
    ) as process:
        watched = psutil.Process(process.pid)
        wait_until(watched.children if in_a_child else lambda: watched.cpu_times().user > 1)
        family = watched.children()
        os.killpg(process.pid, signal.SIGINT)
        _, err = process.communicate(timeout=60)
    assert process.returncode == 130
    assert err.splitlines()[-1] == b"tickets: interrupted"
    assert b"Traceback" not in err
    wait_until(lambda: not any(map(is_alive, family)))
    assert [path.name for path in tmp_path.iterdir()] == ["big.in"]


@pytest.mark.parametrize("reaction", ["time.sleep(999)", "raise ImportError", "return 0"])
def test_a_ctrl_c_that_a_library_loses_still_counts(reaction):
    script = f"""
import signal, time
from tickets_cli.process import run_as_process
def main():
    try: signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt: pass
    {reaction}
run_as_process(main)
"""
    done = subprocess.run([sys.executable, "-c", script], timeout=60, **PIPES)
    assert done.returncode == 130
    assert done.stderr == b""


def test_a_ctrl_c_that_is_being_handled_is_not_repeated():
    script = """
import signal
from tickets_cli.process import run_as_process
def clear_up():
    signal.raise_signal(signal.SIGALRM)  # the time for a repeat has come
    try: raise OSError
    except OSError: signal.raise_signal(signal.SIGALRM)
    print("cleared up")
def main():
    try: signal.raise_signal(signal.SIGINT)
    finally: clear_up()
run_as_process(main)
"""
    done = subprocess.run([sys.executable, "-c", script], timeout=60, **PIPES)
    assert (done.returncode, done.stdout, done.stderr) == (130, b"cleared up\n", b"")


def test_a_ctrl_c_that_is_lost_after_a_long_time_is_still_repeated():
    script = """
import signal, time
import tickets_cli.process as process
process._PATIENCE = 0.05
def main():
    try: signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt: time.sleep(0.2)
    time.sleep(999)
process.run_as_process(main)
"""
    assert subprocess.run([sys.executable, "-c", script], timeout=60).returncode == 130


@pytest.mark.parametrize(
    "words",
    [
        ["crosscheck", "--cases", "20", "--solvers", "greedy,brute"],
        ["judge", "--function", EXAMPLES / "class/threshold.py"],
        ["judge", "--function", EXAMPLES / "class"],
    ],
    ids=["crosscheck", "judge", "class"],
)
def test_what_is_finished_is_printed_however_long_after_ctrl_c(words):
    script = """
import os, signal
from tickets_cli import main, output, progress
once, write = [signal.SIGINT], output.write
def press(*_, **__):
    if once: os.kill(os.getpid(), once.pop())
def write_late(*arguments):
    signal.raise_signal(signal.SIGALRM)  # the time for a repeat has come
    write(*arguments)
progress.Progress.update, output.write = press, write_late
main.run()
"""
    done = subprocess.run([sys.executable, "-c", script, *words, "--json"], timeout=60, **PIPES)
    assert done.returncode == 130
    assert json.loads(done.stdout)["interrupted"] is True


def test_sigterm_as_the_command_ends_prints_no_traceback():
    script = """
import atexit, signal
from tickets_cli.process import run_as_process
atexit.register(signal.raise_signal, signal.SIGTERM)
run_as_process(lambda: 0)
"""
    done = subprocess.run([sys.executable, "-c", script], timeout=60, **PIPES)
    assert done.returncode == -signal.SIGTERM
    assert done.stderr == b""
