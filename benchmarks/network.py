"""A log with no graph: how good the inferred network is, on simulated stories and on real ones."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import mean

import numpy as np

from benchmarks import set_ups
from benchmarks.replay import LOGS
from benchmarks.report import Row, data_file
from benchmarks.running import SEEDS, seconds_of
from stratviz.diffusion.simulation import prevention
from stratviz.experiments import answers
from stratviz.experiments.methods import NO_DATA, ORACLE
from stratviz.experiments.stages import Stages
from stratviz.files.evidence.log_files import read_log
from stratviz.graphs.cascades import Cascades, Log
from stratviz.learning.stories.fit import Fit
from stratviz.learning.stories.network import infer_network
from stratviz.subgraphs.excerpt import draw_around
from stratviz.subgraphs.outcomes import tally
from stratviz.subgraphs.terms import Terms

SHUFFLES = 20


def run(data: Path) -> Iterator[Row]:
    ties, beta, congress = set_ups.ties(data), set_ups.beta(data), set_ups.congress(data)
    cases = (
        (ties, "0.96"),
        (beta, "0.94"),
        (congress, "0.80"),
        (ties.but("exponential delays", delays="exponential"), "none"),
        (congress.but("unit delays", delays="unit"), "none"),
        (beta.but("30% of shares unseen", unseen=0.3), "none"),
        (congress.but("270 stories", stories=270), "none"),
    )
    for set_up, target in cases:
        ratios, no_data, random = zip(*(_ratios(set_up.stages(seed)) for seed in SEEDS), strict=True)
        controls = f"Rand {mean(random):.3f}; no data on the true graph {mean(no_data):.3f}"
        yield Row(set_up.title, target, f"{mean(ratios):.3f} ({min(ratios):.3f} to {max(ratios):.3f}); {controls}")
    yield _netinf(data)
    for title, name in LOGS.items():
        yield from _real(title, _read(data, name))


def _read(data: Path, name: str) -> Log:
    return read_log(data_file(data / "logs", name).read_bytes(), name)


def _ratios(stages: Stages) -> tuple[float, float, float]:
    """Of the advice from the log alone, of no data on the true graph, and of Rand."""
    settings, test, graph = stages.settings, stages.test_pairs(), stages.graph
    alone = set_ups.from_its_log(stages, None)
    question = answers.ask(alone, [alone.people.nodes(graph.named(attack)) for attack in test.attackers])
    chosen = [graph.nodes(alone.people.named(each)) for each in answers.answer(alone, question)[0]]
    saved = stages.saved([NO_DATA, "Rand", ORACLE])
    saved["Inferred"] = prevention(stages.model(), test.attackers, [chosen], settings)[0]
    ratios = stages.evaluation(list(saved), saved).ratios
    return ratios["Inferred"].mean, ratios[NO_DATA].mean, ratios["Rand"].mean


def _netinf(data: Path) -> Row:
    lines = data_file(data / "logs", "netinf_network.txt").read_text().split()
    true = {(source, target) for source, target in (line.split(",") for line in lines) if source != target}
    fit = infer_network(Cascades.of_everyone(None, _read(data, "netinf_cascades.txt")))
    edges = fit.graph.edges()
    top = {edges[edge] for edge in np.argsort(-fit.chances)[:100]}
    return Row(
        "NetInf's example: true edges among the top 100", "60", f"{len(top & true)} of {len(true)}, in {len(top)}"
    )


def _real(title: str, log: Log) -> Iterator[Row]:
    stories = Cascades.of_everyone(None, log)
    fit = infer_network(stories)
    seconds = seconds_of(lambda: infer_network(stories), 1)
    sizes = f"stories of {_simulated_size(fit, stories):.1f} against {stories.n_shares / len(stories):.1f} real"
    yield Row(title, "none", f"{seconds:.1f} s; {fit.graph.n_edges:,} edges; {sizes}")

    shuffled = (replace(log, users=np.random.default_rng(seed).permutation(log.users)) for seed in range(SHUFFLES))
    edges = sorted(infer_network(Cascades.of_everyone(None, each)).graph.n_edges for each in shuffled)
    yield Row(f"{title}, people dealt at random: edges in {SHUFFLES} deals", "few", f"at most {edges[-1]:,}")


def _simulated_size(fit: Fit, stories: Cascades) -> float:
    """The mean size of a cascade on the inferred network, from the real starters of about 300 stories."""
    sizes = []
    sampler = fit.sampler()
    for story in range(0, len(stories), 1 + len(stories) // 300):
        shares = stories.shares_of(story)
        starters = stories.nodes[shares][stories.times[shares] == stories.began[story]]
        subgraphs, people = draw_around(sampler, starters, story, 20)
        seeds = np.searchsorted(people, starters).astype(np.int32)
        sizes.append(tally(subgraphs, seeds, seeds[:0], Terms()).reached.sum() / len(subgraphs))
    return mean(sizes)
