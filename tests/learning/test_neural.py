"""The neural baselines: that they learn, repeat themselves, and keep the promises of `Method`."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from stratviz import baseline
from stratviz.errors import StratVizError
from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import Pairs
from stratviz.learning import neural
from stratviz.learning.evidence import Evidence
from stratviz.resources import memory, progress

GUARDS = 16


def graph_of(n, edges=()):
    return Graph.build([str(node) for node in range(n)], [u for u, _ in edges], [v for _, v in edges])


@pytest.fixture
def torch():
    return pytest.importorskip("torch", reason='needs the "neural" extra')


@pytest.fixture(params=neural.NAMES)
def create(request, torch):
    """Makes each method in turn, with its training cut short if `steps` is given."""

    def make(seed=0, steps=None):
        method = neural.create(request.param, seed)
        if steps:
            method.schedule = replace(method.schedule, most_steps=steps)
        return method

    return make


def public(create):
    return baseline(type(create()).__name__)


@pytest.fixture(scope="module")
def task():
    """Each attacker has a guard of its own, so popularity is no help. No test attack is a training attack."""
    graph = graph_of(2 * GUARDS, [(node, node + GUARDS) for node in range(GUARDS)])
    rng = np.random.default_rng(0)
    attacks = dict.fromkeys(tuple(sorted(rng.choice(GUARDS, 3, replace=False))) for _ in range(200))
    pairs = Pairs.from_names(graph, [(attack, np.add(attack, GUARDS)) for attack in attacks])
    return graph, *pairs.split(0.25, rng)


def rankings(method, pairs):
    """Every node that may protect, best first, for each attack."""
    return [answer.tolist() for answer in method.choose(pairs.attackers, [1000] * len(pairs))]


def test_it_learns_to_answer_unseen_attacks(create, task):
    graph, train, test = task
    untrained, trained = create(steps=1), create()
    untrained.schedule = replace(untrained.schedule, learning_rate=0.0)
    before, after = (
        test.agreement(method.learn(Evidence.of(graph, train)).choose(test.attackers, test.budgets))
        for method in (untrained, trained)
    )
    assert before < 0.35
    assert after > 0.8


def test_the_seed_alone_decides_even_beside_other_fits(create, task, torch):
    graph, train, test = task

    def run(seed):
        return rankings(create(seed, steps=4).learn(Evidence.of(graph, train)), test)

    state, threads = torch.get_rng_state(), torch.get_num_threads()
    alone = run(0)
    assert torch.get_num_threads() == threads
    with ThreadPoolExecutor(3) as pool:
        first, other, second = pool.map(run, [0, 1, 0])
    assert first == second == alone != other
    assert torch.equal(torch.get_rng_state(), state)


def test_an_answer_stands_alone_and_holds_no_attacker(create, task):
    graph, train, test = task
    method = create(steps=3).learn(Evidence.of(graph, train))
    for attack, ranking in zip(test.attackers, rankings(method, test), strict=True):
        assert sorted([*ranking, *attack]) == list(range(graph.n_nodes))
        assert method.choose([attack], [4])[0].tolist() == ranking[:4]
    assert method.choose([test.attackers[0]], [0])[0].tolist() == method.choose([], []) == []


@pytest.mark.parametrize(
    ("graph", "pairs"),
    [
        (graph_of(1, [(0, 0)]), [([0], [])]),
        (graph_of(2, [(0, 1)]), [([0], [1])]),
        (graph_of(5), [([0], []), ([1, 2], [])]),
        (graph_of(4, [(u, v) for u in range(4) for v in range(4)]), [([0], [1, 2, 3]), ([0, 1, 2, 3], [])]),
    ],
    ids=["one node", "one pair", "edgeless, no protectors", "complete"],
)
def test_degenerate_input_gives_an_answer(create, graph, pairs):
    answer = create(steps=2).learn(Evidence.of(graph, Pairs.from_names(graph, pairs))).choose([graph.nodes([0])], [9])
    assert sorted(graph.named(answer[0])) == list(graph.names[1:])


def test_no_pairs_and_no_fit_are_refused(create):
    with pytest.raises(StratVizError, match="at least one"):
        public(create).fit(graph_of(3))
    with pytest.raises(StratVizError, match="fit"):
        public(create).predict([0])


def test_a_network_that_cannot_fit_is_refused(create, monkeypatch):
    monkeypatch.setattr(memory, "room", lambda: 1e8)
    with pytest.raises(StratVizError, match="memory"):
        public(create).fit(graph_of(20_000), [([0], [1])])


def test_a_listener_can_cancel_training(create, task):
    graph, train, _ = task

    def cancel(_, fraction):
        if fraction > 0:
            raise InterruptedError

    method = public(create)
    with progress.watch(cancel), pytest.raises(InterruptedError):
        method.fit(graph, train)
    with pytest.raises(StratVizError, match="fit"):
        method.predict([0])


def test_graph_convolution_matches_the_dense_formula(torch):
    from stratviz.learning.neural.gcn import _Spread, normalised_adjacency

    matrix = normalised_adjacency(graph_of(4, [(0, 1), (1, 0), (2, 1), (2, 2)]))
    joined = np.array([[1, 1, 0, 0], [1, 1, 1, 0], [0, 1, 1, 0], [0, 0, 0, 1]])
    degree = joined.sum(axis=1)
    assert matrix.toarray() == pytest.approx(joined / np.sqrt(np.outer(degree, degree)))
    values = torch.arange(8.0, dtype=torch.float64).view(4, 2).requires_grad_()
    assert torch.autograd.gradcheck(lambda each: _Spread.apply(matrix, each), values)


@pytest.mark.parametrize("name", neural.NAMES)
def test_without_torch_the_message_says_how_to_get_it(name, monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    assert not neural.available()
    with pytest.raises(StratVizError, match=rf'{name} needs PyTorch.*pip install "\.\[neural\]"'):
        neural.create(name, 0)


def test_an_unknown_name_is_refused():
    with pytest.raises(StratVizError, match="MLP, GCN, DSPN"):
        neural.create("LSTM", 0)


def test_importing_the_package_does_not_load_torch():
    code = "import sys; from stratviz.learning import neural; neural.available(); print('torch' in sys.modules)"
    root = Path(neural.__file__).parents[3]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True).strip() == "False"
