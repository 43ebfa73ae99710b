"""What was found in a set of tests."""

from crosscheck.judging.testsets import Census

_MOST_NAMED = 12


def census_line(path: str, census: Census) -> str:
    line = f"{path}: found {census.tests} test{'s' * (census.tests != 1)}"
    if census.answers:
        line += f"; {census.answers} answer file{'s' * (census.answers != 1)} not needed"
    if names := census.left_out:
        more = f" and {len(names) - _MOST_NAMED} more (see --json)" * (len(names) > _MOST_NAMED)
        line += f"; left out: {', '.join(names[:_MOST_NAMED])}{more}"
    return line
