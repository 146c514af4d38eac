"""A seeded sample of small changes to the source, made by Cosmic Ray's operators."""

import random
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import parso
from cosmic_ray.ast import ast_nodes
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.operator import Operator
from cosmic_ray.operators.provider import OperatorProvider
from parso.tree import NodeOrLeaf

AREAS = {
    "play": "play/**/*.py",
    "files": "files/**/*.py",
    "learning": "learning/**/*.py",
    "library": "library/**/*.py",
    "the briefing": "**/briefing*.py",
}


class Mutant(NamedTuple):
    area: str
    path: Path
    line: int
    change: str  # the operator's name
    source: str  # of the whole file, changed


def sample(package: Path, count: int, seed: int) -> Iterator[Mutant]:
    """Draw a place first, and then one of its changes.

    Cosmic Ray has eleven changes for a `+` and two for a number. A draw among all changes would favour the former,
    most of which crash at once, and so flatter the tests.
    """
    rng = random.Random(seed)
    provider = OperatorProvider()
    operators = [provider[name]() for name in provider if not provider[name].arguments()]
    places = [
        (area, path, node)
        for area, pattern in AREAS.items()
        for path in sorted(package.glob(pattern))
        for node in ast_nodes(parso.parse(path.read_text("utf-8")))
    ]
    rng.shuffle(places)
    for area, path, node in places:
        changes = [(operator, index) for operator in operators for index in range(_count(operator, node))]
        if not changes or _is_annotation(node):
            continue
        operator, index = rng.choice(changes)
        source = mutate_code(path.read_text("utf-8"), operator, _count_before(operator, node) + index)
        try:
            with warnings.catch_warnings(action="ignore"):
                compile(source, path, "exec")
        except SyntaxError:
            continue
        line = list(operator.mutation_positions(node))[index][0][0]
        yield Mutant(area, path, line, type(operator).__name__, source)
        if not (count := count - 1):
            return


def _count(operator: Operator, node: NodeOrLeaf) -> int:
    return len(list(operator.mutation_positions(node)))


def _count_before(operator: Operator, node: NodeOrLeaf) -> int:
    """Cosmic Ray numbers an operator's changes through the whole file."""
    nodes = list(ast_nodes(node.get_root_node()))
    place = next(number for number, each in enumerate(nodes) if each is node)
    return sum(_count(operator, each) for each in nodes[:place])


def _is_annotation(node: NodeOrLeaf) -> bool:
    """Types are mypy's to check."""
    while parent := node.parent:
        if parent.type in ("tfpdef", "annassign", "funcdef") and node.get_previous_sibling() in (":", "->"):
            return parent.type != "funcdef" or node.get_previous_sibling() == "->"
        node = parent
    return False
