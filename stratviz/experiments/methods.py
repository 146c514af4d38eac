"""The methods that can be compared, by the names they have everywhere."""

from collections.abc import Callable, Iterable

from stratviz.errors import StratVizError, quoted
from stratviz.learning import neural
from stratviz.learning.baselines import RULES_OF_THUMB
from stratviz.learning.centralities import Betweenness, DegreeDiscount, PageRank
from stratviz.learning.method import Method
from stratviz.learning.no_data import NoData

LEARNER, EQUAL, ORACLE = "StratLearner", "Equal weights", "Oracle"
NO_DATA = "No data"
METHODS = {
    LEARNER: "Learns which random guesses at the spread to trust",
    EQUAL: "The same guesses, all trusted alike",
    NO_DATA: "The same method with no pairs or stories: it guesses from the graph alone",
    "HD": "The nodes with the most followers",
    "Pro": "Random followers of the attackers",
    "Rand": "Any nodes at random",
    "PageRank": "Where a random walk from the attackers lingers",
    "Degree discount": "Hubs that do not follow each other",
    "Betweenness": "Those on most shortest paths from the attackers",
    "Naive Bayes": "Counts who protected against whom",
    "MLP": "A plain neural network",
    "GCN": "A graph convolutional network",
    "DSPN": "A deep set prediction network",
    ORACLE: "Knows the hidden model",
}
USUAL = (LEARNER, EQUAL, "HD", "Pro", "Rand", ORACLE)
OTHER_LEARNERS = ("Naive Bayes", *neural.NAMES)
CENTRALITIES: dict[str, Callable[[int], Method]] = {
    "PageRank": PageRank,
    "Degree discount": DegreeDiscount,
    "Betweenness": Betweenness,
}
FROM_GRAPH_ALONE = (NO_DATA, *CENTRALITIES)  # our additions; like the rules of thumb, they use no evidence
OPTIONAL = (*FROM_GRAPH_ALONE, *OTHER_LEARNERS)

_ALIASES = {"nb": "Naive Bayes", "bayes": "Naive Bayes", "equal": EQUAL, "random": "Rand"}
_ALIASES |= {name.lower().replace(" ", ""): name for name in METHODS}


def method_name(text: str) -> str:
    """The method meant, in any case and with or without spaces and hyphens."""
    if name := _ALIASES.get("".join(filter(str.isalnum, str(text).lower()))):
        return name
    raise StratVizError(f"There is no method {quoted(text)}; choose from {', '.join(METHODS)}.")


def lineup(more: Iterable[str] = ()) -> tuple[str, ...]:
    """The usual methods and `more`, in their fixed order. Refuses at once any that cannot run here."""
    wanted = {*USUAL, *map(method_name, [more] if isinstance(more, str) else more)}
    for name in neural.NAMES:
        if name in wanted and not neural.available():
            raise StratVizError(f"{name} needs PyTorch, which is not installed. {neural.INSTALL_HINT}")
    return tuple(name for name in METHODS if name in wanted)


def create(name: str, seed: int = 0, n_subgraphs: int = 400, ties: str = "rumour") -> Method:
    """Any method but StratLearner and the oracle, before it has learned. Only "No data" reads the last two."""
    if name == NO_DATA:
        return NoData(seed, n_subgraphs, ties)
    if make := RULES_OF_THUMB.get(name) or CENTRALITIES.get(name):
        return make(seed)
    if name == "Naive Bayes":
        from stratviz.learning.naive_bayes import NaiveBayes  # scipy is slow to import

        return NaiveBayes(seed)
    if name not in neural.NAMES:
        raise StratVizError(f"{name} is not a baseline; choose from {', '.join([*RULES_OF_THUMB, *OPTIONAL])}.")
    return neural.create(name, seed)
