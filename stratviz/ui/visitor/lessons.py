"""One-click lessons. tests/app/test_lessons.py checks each claim over several seeds."""

from typing import Any, NamedTuple


class Lesson(NamedTuple):
    question: str
    teaser: str
    page: str
    values: dict[str, Any]  # settings and view options, on top of the defaults
    look_for: str
    ordinary_attack: bool = False  # in place of the opening one, which is unusually wide


LESSONS = {
    "hubs": Lesson(
        "Why not just tell the hubs?",
        "The most followed people seem the obvious choice.",
        "Defend",
        {"mode": "versus", "versus": "HD", "max_attackers": 4},
        "Press Play, then try a few random attacks. HD picks much the same hubs every time, wherever the rumour "
        "starts. StratLearner stands in its way, and on average saves far more.",
        ordinary_attack=True,
    ),
    "k": Lesson(
        "What do more guesses (K) buy?",
        "The learner works from K random guesses at how news travels.",
        "Compare φ",
        {"phis": "uniform:0.01,uniform:0.1"},
        "Both curves climb with K. A sparse guess holds only a few edges, so the sparser φ starts lower and "
        "needs many more guesses to catch up.",
    ),
    "phi": Lesson(
        "Does how it guesses (φ) matter?",
        "When a few ties carry most of the news, blind guesses miss them.",
        "Compare φ",
        {"triggering": "strong-weak", "phis": "uniform:0.01,uniform:0.1,degree,learned"},
        "Here a few hidden ties are strong. Learned φ finds them from the pairs alone and ends above every fixed "
        "φ. Switch the hidden model to weighted cascade: degree jumps to the top, and learned φ stays near it.",
    ),
    "noise": Lesson(
        "Can it learn from bad examples?",
        "Three in ten of the protectors it is shown are random.",
        "Train",
        {"noise": 0.3, "phi": "learned"},
        "Here 30% of the shown protectors are random, and φ is learned from them. Drag that share to 0 and back: "
        "the ratio drops only a little, because random protectors disagree while good ones point to the same edges.",
    ),
    "game": Lesson(
        "Can you beat it?",
        "Place your own protectors, then see everyone's score.",
        "Defend",
        {"mode": "game"},
        "Arrows show who hears from whom. Look for people who hear from an attacker and pass news on to many.",
    ),
}
