"""It is not judged, and says why."""


def solve(game):
    with open("/dev/full", "w") as log:
        log.write("start")
