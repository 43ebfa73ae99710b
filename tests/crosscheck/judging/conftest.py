import pytest


@pytest.fixture
def judged(cli, tmp_path, monkeypatch):
    """Write the files, and judge on one test with m = 1 and one that only subtasks 5 to 7 have."""
    monkeypatch.chdir(tmp_path)

    def run(files, *words):
        tests = {"set/1.in": "2 1 1\n0\n1\n", "set/2.in": "2 3 2\n0 2 5\n1 1 3\n"}
        for name, text in (tests | files).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        return cli("judge", *words, "--tests", "set")

    return run
