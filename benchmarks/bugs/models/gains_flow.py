"""Right: a flow of pluses over parallel arcs, one for each gain, with the minuses as an offset."""

import networkx as nx


def model(game):
    n, m, k = game.n, game.m, game.k
    network = nx.MultiDiGraph(offset=0)
    network.add_node("pluses", demand=-n * k // 2)
    network.add_node("played", demand=n * k // 2)
    for i, unsorted in enumerate(game.values.tolist()):
        row = sorted(unsorted)
        network.graph["offset"] += sum(row[:k])
        for p in range(k):
            network.add_edge("pluses", i, capacity=1, weight=-row[m - 1 - p] - row[k - 1 - p])
        network.add_edge(i, "played")
    return network
