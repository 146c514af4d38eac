"""One-click lessons. tests/app/test_lessons.py checks each claim over several seeds."""

from typing import Any, NamedTuple

from stratviz.experiments.methods import NO_DATA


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
        "φ. Switch the hidden model to weighted cascade: degree jumps to the top with no learning at all, since it is "
        "that model's own formula.",
    ),
    "noise": Lesson(
        "Can it learn from bad examples?",
        "Three in ten of the protectors it is shown are random.",
        "Train",
        {"triggering": "strong-weak", "noise": 0.3, "phi": "learned", "learners": NO_DATA},
        "A few hidden ties are strong, and 30% of the shown protectors are random. It still ends far above No data, "
        "because random protectors disagree while good ones point to the same edges. Drag that share to 1, and the "
        "lead is gone.",
    ),
    "game": Lesson(
        "Can you beat it?",
        "Place your own protectors, then see everyone's score.",
        "Defend",
        {"mode": "game"},
        "Arrows show who hears from whom. Look for people who hear from an attacker and pass news on to many.",
    ),
    "stories": Lesson(
        "Can it learn with no expert?",
        "Nobody shows it protectors. It only reads who shared what, and when.",
        "Pairs",
        {"triggering": "strong-weak", "evidence": "stories", "phi": "cascades", "stories": 270, "learners": NO_DATA},
        "Play a few stories: the same ties keep passing news on. From those alone it comes close to the oracle, far "
        "above No data. Lower the number of stories and watch the ratio fall. This is our addition to the paper.",
    ),
    "late": Lesson(
        "What does being late cost?",
        "A real correction starts after the rumour.",
        "Defend",
        {"mode": "plan", "evidence": "stories", "phi": "cascades"},
        "The longer the wait, the fewer can be saved. Protectors chosen for the wait stand further from the attackers, "
        "and save more than the on-time choice would. Set a head start and watch them move. This is our addition.",
    ),
}
