"""Results depend neither on the number of threads nor on who else is computing."""

import hashlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from stratviz import StratLearner, load_graph
from stratviz.diffusion.attacks import AttackOptions, draw_attack
from stratviz.diffusion.model import ModelOptions, hidden_model
from stratviz.diffusion.oracle import ask_oracle, oracle_worlds
from stratviz.diffusion.simulation import SimulationOptions, prevention
from stratviz.resources import parallel
from stratviz.subgraphs.terms import Terms


def fingerprint(seed):
    """Of pairs, learned φ, weights, predictions and scores, computed afresh."""
    graph, options = load_graph("karate"), AttackOptions(seed=seed, oracle_draws=200)
    model = hidden_model(graph, ModelOptions(seed=seed))
    attacks = [draw_attack(graph, options, "training", number) for number in range(24)]
    pairs = ask_oracle(oracle_worlds(model, seed, 200), attacks, [3] * 24, Terms())
    learner = StratLearner(phi="learned", n_subgraphs=100, seed=seed).fit(graph, pairs)
    answers = learner.strategy.choose(attacks, pairs.budgets)
    saved = prevention(model, attacks, [answers, pairs.protectors], SimulationOptions(seed=seed))
    results = *pairs.protectors, learner.strategy.phi.sampler.chances, learner.weights, *answers, saved.ravel()
    return hashlib.sha256(np.concatenate(results)).hexdigest()


def test_one_thread_and_five_give_identical_results(monkeypatch):
    found = set()
    for threads in (1, 5):
        with ThreadPoolExecutor(threads) as pool:
            monkeypatch.setattr(parallel, "thread_count", lambda threads=threads: threads)
            monkeypatch.setattr(parallel, "_pool", lambda pool=pool: pool)
            found.add(fingerprint(0))
    assert len(found) == 1


def test_visitors_computing_at_once_do_not_disturb_each_other():
    alone = [fingerprint(seed) for seed in (1, 2)]
    with ThreadPoolExecutor(3) as visitors:
        assert list(visitors.map(fingerprint, (1, 2, 1))) == [*alone, alone[0]]
    assert alone[0] != alone[1]
