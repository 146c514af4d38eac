"""Random graphs, written in every shape that people bring, come back the same or are refused: never as another."""

import json
import random

import networkx as nx
import pytest

from stratviz.errors import StratVizError
from stratviz.files.graphs.graph_reader import read_graph

SEEDS = range(40)
FIRST = "Ana Bo Cy Di Ed Fay Gus Hal Ida Jo Kai Lu Mo Ned Oz Pia Quin Ro Sam Tia Uma Vi Wes Xi Yan Zoë".split()  # noqa: SIM905
NAMINGS = {
    "from 0": lambda i: str(i),
    "from 1": lambda i: str(i + 1),
    "badges": lambda i: str(1426 + 7 * i + i * i % 5),
    "handles": lambda i: f"{FIRST[i % 26].lower()}_{i // 26}",
    "names": lambda i: FIRST[i % 26] + "n" * (i // 26),
}


def random_graph(rng):
    """Everyone names at least one other, as in a survey."""
    size, name = rng.choice([8, 12, 20, 45]), rng.choice(list(NAMINGS.values()))
    graph = nx.DiGraph()
    graph.add_nodes_from(map(name, range(size)))
    for node in list(graph):
        graph.add_edges_from((node, other) for other in rng.sample([n for n in graph if n != node], rng.randint(1, 4)))
    return graph


def table(rng, rows, header=None, separators=",;\t "):
    separator = rng.choice(separators.replace(" ", "") if header and " " in "".join(header) else separators)
    quote = lambda cell: f'"{cell}"' if separator in cell else cell  # noqa: E731
    return "".join(
        separator.join(quote(str(cell)) for cell in row) + "\n" for row in ([header] if header else []) + rows
    )


def shuffled(rng, edges):
    return rng.sample(list(edges), len(edges)) if rng.random() < 0.5 else list(edges)


def weighted(rng, graph):
    values = [lambda: rng.randint(1, 5), lambda: rng.randint(1, 99), lambda: round(rng.random(), 3), lambda: 1]
    values += [lambda: 1_400_000_000 + rng.randrange(10**6), lambda: rng.choice(["work", "gym", "family"])]
    extra = rng.sample(values, rng.randint(0, 2))
    return table(rng, [[a, b, *(value() for value in extra)] for a, b in shuffled(rng, graph.edges)])


def contacts(rng, graph):
    time, step = rng.choice([(1_400_000_000, 20), (31220, 20), (20, 20), (0, 300), (1_400_000_000, 1), (1, 1)])
    classes = {node: rng.choice(rng.choice([["1A", "2B", "3A"], ["MED", "NUR"]])) for node in graph}
    classed, rows = rng.random() < 0.5, []
    for a, b in rng.sample(list(graph.edges) * 3, 3 * len(graph.edges)):
        rows.append([time, a, b, *([classes[a], classes[b]] if classed else [])])
        time += step * rng.choice([0, 1, 1, 3])
    header = rng.choice([None, None, ["t", "i", "j", "Ci", "Cj"], ["time", "a", "b", "class_a", "class_b"]])
    return table(rng, rows, header and header[: len(rows[0])])


def counted(rng, graph):
    chances = rng.random() < 0.5
    rows = [[a, b, *([round(rng.random(), 2)] if chances else [])] for a, b in shuffled(rng, graph.edges)]
    return table(rng, [[len(graph), len(rows)], *rows], separators=" \t")


def survey(rng, graph):
    title = rng.choice(["Friend {}", "choice_{}", "Q3_{}", "Whom do you ask for advice? [{}]", "Friend"])
    form, blank = rng.random() < 0.5, rng.choice(["", "", "NA", "-"])
    header = [*(["Timestamp"] if form else []), rng.choice(["Name", "Student", "ID"]), "Age"]
    rows = [
        [
            *([f"3/{i % 28 + 1}/2024 9:15:00"] if form else []),
            node,
            rng.randint(11, 14),
            *[*graph[node], *[blank] * 3][:4],
        ]
        for i, node in enumerate(graph)
    ]
    return table(rng, rows, header + [title.format(i) for i in range(1, 5)], ",;\t")


def along_the_row(rng, graph):
    return table(rng, [[node, *graph[node]] for node in graph])


def after_a_colon(rng, graph):
    mark = rng.choice([" ", ", ", ","])
    return "".join(f"{node}: {mark.join(graph[node])}\n" for node in graph)


def in_one_cell(rng, graph):
    join = rng.choice([";".join, "; ".join, "|".join, ", ".join, " ".join, lambda names: str(list(names))])
    header = rng.choice([None, ["source", "target"], ["Name", "Friends"]])
    return table(rng, [[node, join(graph[node])] for node in graph], header, ",\t")


def ragged_tail(rng, graph):
    tags = rng.choice([["#a", "#b", "#news"], ["sport", "news", "music"]])
    rows = [
        [a, b, "reply", 1_400_000_000 + i, *rng.sample(tags, rng.randint(0, 3))] for i, (a, b) in enumerate(graph.edges)
    ]
    return table(rng, rows)


def by_position(rng, graph):
    place = {node: i for i, node in enumerate(graph)}
    key = rng.choice(["id", "name"])
    links = [{"source": place[a], "target": place[b]} for a, b in graph.edges]
    return json.dumps({"directed": True, "nodes": [{key: int(n) if n.isdigit() else n} for n in graph], "links": links})


def cytoscape(rng, graph):
    suid = {node: str(60 + i) for i, node in enumerate(graph)}
    nodes = [{"data": {"id": suid[node], "name": node}} for node in graph]
    edges = [{"data": {"source": suid[a], "target": suid[b]}} for a, b in graph.edges]
    return json.dumps({"elements": rng.choice([{"nodes": nodes, "edges": edges}, edges + nodes])})


def log_with_origins(rng, graph):
    rows = [row for i, (a, b) in enumerate(graph.edges) for row in ([f"s{i}", a, 5, ""], [f"s{i}", b, 9, a])]
    return table(
        rng, rows, rng.choice([None, ["story", "user", "time", rng.choice(["from", "parent", "source"])]]), ",\t"
    )


def lgl(rng, graph):
    weight = rng.choice(["", " 1", " 0.5"])
    return "".join(f"# {node}\n" + "".join(f"{other}{weight}\n" for other in graph[node]) for node in graph)


def tgf(rng, graph):
    ids = {node: i for i, node in enumerate(graph, 1)}
    return (
        "".join(f"{i} {node}\n" for node, i in ids.items())
        + "#\n"
        + "".join(f"{ids[a]} {ids[b]}\n" for a, b in graph.edges)
    )


def metis(rng, graph):
    ties = nx.convert_node_labels_to_integers(graph.to_undirected(), 1)
    return f"{len(ties)} {len(ties.edges)}\n" + "".join(" ".join(map(str, ties[node])) + "\n" for node in ties)


def unnamed_sif(rng, graph):
    return table(rng, [[node, "pp", *graph[node]] for node in graph], separators=" \t")


def node_table(rng, graph):
    rows = [[i, node, rng.randint(0, 3)] for i, node in enumerate(graph)]
    return table(rng, rows, ["Id", "Label", "modularity_class"], ",;")


# Each shape, and the share of its files that must be read and not refused.
SHAPES = {
    weighted: 0.95, contacts: 0.85, counted: 0.95, survey: 0.85, along_the_row: 0.9, after_a_colon: 0.95,
    in_one_cell: 0.8, ragged_tail: 0.95, by_position: 1, cytoscape: 1, log_with_origins: 1, lgl: 0, tgf: 0, metis: 0,
    unnamed_sif: 0, node_table: 0,
}  # fmt: skip


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.__name__)
def test_the_same_graph_or_a_refusal(shape):
    read = 0
    for seed in SEEDS:
        rng = random.Random(seed)
        graph = random_graph(rng)
        text = shape(rng, graph)
        try:
            found = read_graph(text.encode(), "file").graph
        except StratVizError:
            continue
        assert (set(found.names), set(found.edges())) == (set(graph), set(graph.edges)), f"seed {seed}:\n{text}"
        read += 1
    assert read >= SHAPES[shape] * len(SEEDS)
