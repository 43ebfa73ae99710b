"""It gets 0, for a crash."""


class NoMove(Exception):
    def __str__(self):
        return "round " + self.args[0]


def solve(game):
    raise NoMove(0)
