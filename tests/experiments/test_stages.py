"""The pipeline never passes off a stale result, and shares what it can."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from stratviz.experiments import stages as module
from stratviz.experiments.cache import CACHE
from stratviz.experiments.evaluation import Evaluation
from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.methods import ORACLE, lineup
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages
from stratviz.files.graphs.samples import sample
from stratviz.graphs.generators import GeneratorOptions
from stratviz.learning.phis import KINDS
from stratviz.options import declarations

BASE = Settings(
    graph="karate", triggering="strong-weak", phi="uniform:0.2", n_subgraphs=15, train=8, test=8,
    simulations=30, oracle_draws=20,
)  # fmt: skip
METHODS = lineup(["Naive Bayes", "No data"])


def another_value(name, base=BASE):
    rule, value = declarations(Settings)[name], getattr(base, name)
    if rule.choices:
        return next(choice for choice in rule.choices if choice != value and (name, choice) != ("evidence", "stories"))
    if name == "candidates":
        return list("0123456789")
    return "cheat" if name == "phi" else value + 1 if isinstance(value, int) else value / 2 or 0.5


def results(stages):
    saved = {name: each.tolist() for name, each in stages.saved(METHODS).items()}
    return saved, list(stages.training_pairs()), stages.strategy().training.weights.tolist()


@pytest.mark.parametrize(
    "name", sorted(declarations(Settings).keys() - declarations(GeneratorOptions).keys() - {"graph"})
)
def test_after_any_change_the_results_are_those_of_a_fresh_start(name):
    stages = Stages(sample("karate"), BASE)
    if name == "holdout":
        stages.own_pairs = stages.training_pairs()
    results(stages)
    changed = stages.but(**{name: another_value(name)})
    warm = results(changed)
    CACHE.clear()
    assert warm == results(changed)


EVIDENCE = ["train", "noise", "seed", "ties", "strong_share", "max_attackers", "sizes", "budget", "oracle_draws"]
EVIDENCE += ["head_start", "candidates", "willing_share", "evidence", "stories", "unseen", "delays"]


@pytest.mark.parametrize("phi", ["learned", "cascades", "auto"])
def test_a_phi_that_learns_is_learned_again_after_any_change_to_its_evidence(phi, monkeypatch):
    def digest(rule, evidence, options):
        """Stands in for the learning, and depends on all that it is handed."""
        stories = evidence.stories and (evidence.stories.chances.tolist(), evidence.stories.delays.median.tolist())
        terms = evidence.pairs and (options.seed, options.ties, options.head_start, options.candidates)
        return list(evidence.pairs), stories, terms or None

    monkeypatch.setattr(KINDS[phi], "distribution", digest)
    stages = Stages(sample("karate"), BASE.but(phi=phi, evidence="both", stories=20, seed=9))
    own = [stages.but(train=count).training_pairs() for count in (6, 7)]
    logs = [stages.but(stories=count).training_stories() for count in (10, 11)]
    variants = [stages, *(stages.but(**{name: another_value(name, stages.settings)}) for name in EVIDENCE)]
    variants += [
        Stages(stages.graph, stages.settings.but(holdout=h), p, log) for h in (0, 0.5) for p in own for log in logs
    ]
    variants.append(variants[-1].but(head_start=2))  # with own pairs, nothing else in the key follows the terms
    warm = [each.phi() for each in variants]
    for each, found in zip(variants, warm, strict=True):
        CACHE.clear()
        assert each.phi() == found
    CACHE.clear()


def test_attacks_that_were_trained_on_are_counted_and_left_out_of_the_unseen_ratios():
    stages = Stages(sample("karate"), BASE.but(max_attackers=1, train=20, test=40))
    known = [attack for attack, _ in stages.training_pairs()]
    saved, evaluation = stages.saved(METHODS), stages.evaluation(METHODS)
    counted = saved[ORACLE] > 0
    new = counted & [attack not in known for attack, _ in stages.test_pairs()]
    assert 0 < evaluation.repeats == counted.sum() - new.sum() and f"{evaluation.repeats} of them" in evaluation.caption
    assert evaluation.unseen["Naive Bayes"].mean == pytest.approx(
        (saved["Naive Bayes"] / saved[ORACLE].clip(1e-9))[new].mean()
    )
    assert "All " in stages.but(train=600).evaluation(["HD", ORACLE]).caption
    assert not stages.but(max_attackers=9, sizes="fixed").evaluation(["HD", ORACLE]).repetition


def test_a_change_to_the_learner_keeps_the_pairs_and_the_baselines(monkeypatch):
    stages = Stages(sample("karate"), BASE)
    before = stages.saved(METHODS)
    monkeypatch.delattr(module, "ask_oracle")
    monkeypatch.delattr(module, "create")
    after = stages.but(alpha=3, phi="degree").saved(METHODS)
    assert [name for name in METHODS if after[name] is not before[name]] == ["StratLearner", "Equal weights"]


def test_more_pairs_extend_fewer_and_noise_leaves_the_test_pairs_alone():
    stages = Stages(sample("karate"), BASE)
    clean = list(stages.training_pairs())
    assert list(stages.but(train=module.CHUNK + 1).training_pairs())[:8] == clean != list(stages.test_pairs())
    noisy = stages.but(noise=1)
    assert list(noisy.test_pairs()) == list(stages.test_pairs())
    for (attack, answer), (same, spoiled) in zip(clean, noisy.training_pairs(), strict=True):
        assert attack == same and not set(answer) & set(spoiled)


def test_held_out_pairs_are_never_trained_on():
    own = Stages(sample("karate"), BASE.but(train=20)).training_pairs()
    stages = Stages(own.graph, BASE.but(holdout=0.25), own)
    training, test = ([attack for attack, _ in pairs] for pairs in (stages.training_pairs(), stages.test_pairs()))
    assert len(test) == 5
    assert sorted(training + test) == sorted(attack for attack, _ in own)


def test_a_ratio_is_the_unclipped_mean_over_attacks_where_the_oracle_saves_someone():
    evaluation = Evaluation.of({"HD": np.array([1.0, 6, 5, 2]), ORACLE: np.array([2.0, 3, 0, 2])})
    ratios = [0.5, 2, 1]
    expected = np.mean(ratios), *stats.ttest_1samp(ratios, 0).confidence_interval(0.95)
    assert evaluation.ratios["HD"] == pytest.approx(expected)
    assert (evaluation.attacks, evaluation.left_out) == (3, 1)


def test_answering_with_both_weights_at_once_gives_each_its_own_answers():
    stages = Stages(sample("karate"), Settings(train=30, test=20, simulations=50, oracle_draws=50, n_subgraphs=20))
    stages.saved(["StratLearner", "Equal weights"])
    test, found = stages.test_pairs(), []
    for name in ("StratLearner", "Equal weights"):
        found.append([each.tolist() for each in stages.answers(name)])
        assert found[-1] == [each.tolist() for each in stages.choose(name, test.attackers, test.budgets)]
    assert found[0] != found[1]


def test_one_attack_is_answered_anew_when_the_willing_change():
    stages, attack = Stages(sample("karate"), BASE), np.array([5], np.int32)
    for name in ("1", "2"):
        answer = LiveAttack(stages.but(candidates=[name]), attack).answers(["HD"], 1)["HD"]
        assert stages.graph.named(answer) == [name]


def test_graphs_that_differ_only_in_their_chances_share_no_model():
    graph = sample("karate")
    for chance in (0.25, 0.75):
        own = replace(graph, probability=np.full(graph.n_edges, chance))
        assert set(Stages(own, BASE.but(triggering="file")).model().chances) == {chance}
