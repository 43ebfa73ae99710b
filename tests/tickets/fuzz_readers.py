"""Coverage-guided fuzzing of the readers; not part of the test run. See CONTRIBUTING.md.

Any bytes must give a result or the project's own error, the same on both reading paths.
"""

import contextlib
import io
import sys
from pathlib import Path


def main():
    import atheris

    sys.path.append(str(Path(__file__).parent.parent))

    with atheris.instrument_imports(include=["tickets"]):
        from support import FIRST
        from test_reading import outcome

        from tickets import FormatError, validate
        from tickets.formats.lenient import brackets  # noqa: F401 (so that it is instrumented)
        from tickets.formats.strict.answers import read_strict_answer

    def one_input(data):
        size = (5, 16, 1 << 18)[len(data) % 3]
        for answer in (False, True):
            fast, careful = (outcome(data, answer, fast=f, block_size=size) for f in (True, False))
            assert fast == careful, (fast, careful)
        with contextlib.suppress(FormatError):
            validate(io.BytesIO(data))
        with contextlib.suppress(FormatError):
            read_strict_answer(io.BytesIO(data), FIRST)

    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
