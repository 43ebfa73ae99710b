"""Draw the exchange graph of a tiny instance, with the total as its height. It needs matplotlib.

python examples/draw_graph.py graph.png
"""

import sys
from collections import defaultdict

import networkx as nx
from matplotlib import pyplot
from matplotlib.lines import Line2D

from crosscheck import exchange_graph
from tickets import Instance

STYLES = {
    "raise_plus": ("#e69f00", "solid"),
    "lower_minus": ("#0072b2", "dashed"),
    "cross": ("#009e73", "dashdot"),
    "move": ("#555555", "dotted"),
}


def draw(game):
    """A node shows the values that play in each round."""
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
    for shape, (colour, style) in STYLES.items():
        arcs = [(tail, head) for tail, head, its in graph.edges(data="shape") if its == shape]
        nx.draw_networkx_edges(graph, places, arcs, edge_color=colour, style=style, node_size=700)
    nx.draw_networkx_labels(graph, places, labels, 9, bbox={"facecolor": "white"})
    lines = [Line2D([], [], color=colour, linestyle=style) for colour, style in STYLES.values()]
    figure.legend(lines, STYLES, loc="outside lower center", ncols=len(STYLES))
    axes.set(ylabel="total", yticks=sorted(levels))
    axes.tick_params(left=True, labelleft=True)
    return figure


if __name__ == "__main__":
    draw(Instance([[0, 3, 7], [1, 2, 5]], k=2)).savefig(sys.argv[1])
