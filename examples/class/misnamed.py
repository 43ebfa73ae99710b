"""It has no function with the name that was asked for."""


def greedy(game):
    return 0
