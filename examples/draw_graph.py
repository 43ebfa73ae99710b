"""Draw the exchange graph of a tiny instance, with the total as its height. It needs matplotlib.

python examples/draw_graph.py graph.png
"""

import sys
from collections import defaultdict

import networkx as nx
from matplotlib import pyplot
from matplotlib.lines import Line2D

from crosscheck import exchange_graph, node_of
from greedy import improve
from tickets import Instance

STYLES = {
    "raise_plus": ("#e69f00", "solid"),
    "lower_minus": ("#0072b2", "dashed"),
    "cross": ("#009e73", "dashdot"),
    "move": ("#555555", "dotted"),
}
WALK = {"color": "#f0e442", "linewidth": 9}


def nodes_on(game, walk):
    """The nodes that a walk of greedy.improve passes."""
    allocation = walk.first_allocation.copy()
    nodes = [node_of(game, allocation)]
    for step in walk.steps:
        for colour, ticket, round_ in step.plays:
            allocation[colour, ticket] = round_
        nodes.append(node_of(game, allocation))
    return nodes


def draw(game, walk=None):
    """A node shows the values that play in each round. A broad band marks the walk."""
    graph, levels = exchange_graph(game), defaultdict(list)
    for node, total in graph.nodes(data="total"):
        levels[total].append(node)
    places = {
        node: ((at + 1) / (len(level) + 1) + total % 3 / 9, total)
        for total, level in levels.items()
        for at, node in enumerate(level)
    }
    labels = {
        node: " | ".join(" ".join(map(str, game.values[rounds == r])) for r in range(game.k))
        for node, rounds in graph.nodes(data="allocation")
    }
    figure, axes = pyplot.subplots(figsize=(6, 4.5), layout="constrained")
    if walk:
        axes.plot(*zip(*map(places.get, nodes_on(game, walk)), strict=True), **WALK, zorder=0)
    for shape, (colour, style) in STYLES.items():
        arcs = [(tail, head) for tail, head, its in graph.edges(data="shape") if its == shape]
        nx.draw_networkx_edges(graph, places, arcs, edge_color=colour, style=style, node_size=700)
    nx.draw_networkx_labels(graph, places, labels, 9, bbox={"facecolor": "white"})
    lines = [Line2D([], [], color=colour, linestyle=style) for colour, style in STYLES.values()]
    legend = dict(zip(STYLES, lines, strict=True))
    if walk:
        legend["the walk"] = Line2D([], [], **WALK)
    figure.legend(
        legend.values(), legend, loc="outside lower center", ncols=len(legend), fontsize=8
    )
    axes.set(ylabel="total", yticks=sorted(levels))
    axes.tick_params(left=True, labelleft=True)
    return figure


if __name__ == "__main__":
    tiny = Instance([[0, 3, 7], [1, 2, 5]], k=2)
    draw(tiny, improve(tiny, [[0, 1, -1], [0, 1, -1]])).savefig(sys.argv[1])
