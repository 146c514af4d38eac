"""Every setting of an experiment, in one flat value."""

from dataclasses import dataclass
from typing import Any

from stratviz.diffusion.attacks import AttackOptions
from stratviz.diffusion.model import ModelOptions
from stratviz.diffusion.simulation import SimulationOptions
from stratviz.diffusion.stories import StoryOptions
from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs.samples import SAMPLES
from stratviz.graphs.generators import GeneratorOptions
from stratviz.learning.options import LearnerOptions
from stratviz.options import setting
from stratviz.resources import limits

GRAPHS = {name: sample.title for name, sample in SAMPLES.items()} | {"generated": "Generated", "own": "My own"}

PRESETS: dict[str, dict[str, Any]] = {
    "paper": {
        "triggering": "weighted-cascade",
        "delays": "reference",
        "sizes": "rising",
        "max_attackers": 20,
        "train": 270,
        "test": 270,
        "oracle_draws": 1000,
    }
}


@dataclass(frozen=True, kw_only=True)
class Settings(StoryOptions, SimulationOptions, LearnerOptions, AttackOptions, ModelOptions, GeneratorOptions):
    graph: str = setting("town", "Graph", "A sample, a generated graph, or your own.", choices=GRAPHS)
    evidence: str = setting(
        "pairs", "Learn from", "Stories are our addition. φ cascades reads them whatever is chosen here.",
        choices={"pairs": "Pairs (paper)", "stories": "Past stories", "both": "Both"},
    )  # fmt: skip
    train: int = setting(270, "Training pairs", "Past attacks that the learners see.", 1, limits.MAX_PAIRS)
    test: int = setting(270, "Test attacks", "New attacks on which all methods are judged.", 1, limits.MAX_PAIRS)
    noise: float = setting(
        0.0, "Share of random protectors", "Makes the training pairs imperfect; test pairs stay as they are.", 0, 1
    )
    holdout: float = setting(0.2, "Share held out", "Of your own pairs or stories, kept aside for testing.", 0, 0.9)


def with_preset(preset: str | None, values: dict[str, Any], base: Settings | None = None) -> Settings:
    """`base` or the defaults, overridden by the preset, overridden by `values`."""
    if preset is not None and preset not in PRESETS:
        raise StratVizError(f"There is no preset {quoted(preset)}; choose from {', '.join(PRESETS)}.")
    return (base or Settings()).but(**PRESETS.get(preset or "", {}) | values)
