"""What a visitor is looking at. These travel in the link beside the settings, but change no result."""

from dataclasses import dataclass

from stratviz.errors import StratVizError
from stratviz.experiments.methods import LEARNER, METHODS, OPTIONAL, method_name
from stratviz.learning.phis import parse_phi
from stratviz.options import Options, setting
from stratviz.resources import limits
from stratviz.ui.visitor.lessons import LESSONS

MOST_PHIS = 8
MODES = {
    "explore": "Explore",
    "versus": "Side by side",
    "why": "Why this node?",
    "plan": "Plan",
    "game": "Beat the learner",
}
QUESTIONS = {
    "phi": "Which φ is best?",
    "k": "What does K buy?",
    "alpha": "When does α overfit?",
    "density": "How dense should φ be?",
    "models": "Does the model matter?",
}
MAPS = {"guess": "One guess", "chances": "Each edge's chance", "protectors": "Protectors"}
_METHODS = {name: name for name in METHODS}


def items(text: str) -> list[str]:
    return text.split(",") if text else []


def _phis(text: str) -> str:
    phis = list(dict.fromkeys(map(parse_phi, items(text))))
    if len(phis) > MOST_PHIS:
        raise StratVizError(f"At most {MOST_PHIS} φs can be compared at once.")
    return ",".join(phis)


def _learners(text: str) -> str:
    wanted = set(map(method_name, items(text)))
    return ",".join(name for name in OPTIONAL if name in wanted)


@dataclass(frozen=True, kw_only=True)
class ViewOptions(Options):
    mode: str = setting("explore", "What to do", "", choices=MODES)
    method: str = setting(LEARNER, "Protectors chosen by", "", choices=_METHODS)
    versus: str = setting("HD", "Against", "", choices=_METHODS)
    protectors: int = setting(0, "Budget (k)", "How many protectors a method may place.", 0, limits.MAX_SET_SIZE)
    learners: str = setting("", "More methods", "Other learners and rivals to compare with.", parse=_learners)
    phis: str = setting("uniform:0.01,uniform:0.1,learned", "φs to compare", "", parse=_phis)
    compare: str = setting("phi", "Question", "", choices=QUESTIONS)
    maps: str = setting("guess", "The maps show", "", choices=MAPS)
    lid: str = setting("shut", "The lid on the hidden model", "", choices={"shut": "Shut", "lifted": "Lifted"})
    pairs: str = setting(
        "generated", "Where the pairs come from", "", choices={"generated": "The oracle", "own": "My own file"}
    )
    log: str = setting(
        "generated", "Where the stories come from", "", choices={"generated": "Simulated", "own": "My own log"}
    )
    extent: str = setting("near", "Show", "", choices={"near": "Near the attack", "all": "Whole graph"})
    level: int = setting(1, "Level", "Each level adds a difficulty to those before it.", 1, 4)
    chapter: int = setting(1, "Step of How it works", "", 1, 5)
    lesson: str = setting("none", "Lesson", "", choices={"none": ""} | dict.fromkeys(LESSONS, ""))
