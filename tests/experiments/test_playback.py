from dataclasses import replace

import numpy as np
import pytest

from stratviz.experiments.methods import EQUAL, LEARNER, ORACLE
from stratviz.experiments.playback import Playback, belief
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages, graph_for

ATTACK = np.array([3, 20, 77], np.int32)


def stages_for(**values):
    settings = Settings(train=40, test=30, simulations=100, oracle_draws=100, n_subgraphs=50).but(**values)
    return Stages(graph_for(settings), settings)


def outcome(stages, name):
    return stages.choose(name, [ATTACK], [3])[0].tolist(), stages.evaluation([name, ORACLE]).ratios[name]


def outcomes(playback):
    return list(zip([nodes.tolist() for nodes in playback.protectors(ATTACK, 3)], playback.ratios(), strict=True))


def test_each_round_is_what_training_gives_when_stopped_there():
    stages = stages_for(phi="uniform:0.05", alpha=1)
    rounds = len(stages.strategy().training.rounds)
    first, *rest = outcomes(Playback(stages))
    assert rounds > 2 and first == outcome(stages, EQUAL) and rest[0] != rest[-1]
    for number in (1, 2, rounds):
        assert rest[number - 1] == outcome(stages.but(max_rounds=number), LEARNER)


def test_a_learned_phi_climbs_and_ends_at_the_result():
    stages = stages_for(phi="learned", triggering="strong-weak")
    playback, edges = Playback(stages), np.arange(stages.graph.n_edges, dtype=np.int32)
    assert playback.moments[0].label.startswith("Learning φ: step 0") and playback.moments[-1].label == "Finished"
    assert outcomes(playback)[-1] == outcome(stages, LEARNER)
    for moment, believed in zip(playback.moments, playback.beliefs(edges), strict=True):
        if moment.step is not None:  # stratified: each edge is in its share of the 50 subgraphs, give or take a few
            assert believed == pytest.approx(stages.phi().history[moment.step][1], abs=0.07)


def test_belief_is_the_share_of_weight_on_subgraphs_that_hold_the_edge():
    strategy = stages_for(phi="uniform:0.05", alpha=1).strategy()
    weights, held = strategy.training.weights, [set(strategy.subgraphs.edges_of(k)) for k in range(50)]
    expected = [
        sum(w for w, edges in zip(weights, held, strict=True) if e in edges) / weights.sum() for e in range(250)
    ]
    assert belief(strategy.subgraphs, weights) == pytest.approx(expected)


def test_a_strategy_without_history_has_one_moment():
    stages = stages_for()
    strategy = stages.strategy()
    stages.restored[stages.method_key(LEARNER)] = replace(strategy, training=replace(strategy.training, history=()))
    for each in (stages, stages_for(phi="uniform:1")):
        assert outcomes(Playback(each)) == [outcome(each, LEARNER)]
