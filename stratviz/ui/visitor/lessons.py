"""One-click lessons. Their tests check each claim over several seeds, on average and on the attack on screen."""

from typing import Any, NamedTuple


class Lesson(NamedTuple):
    question: str
    teaser: str
    page: str
    values: dict[str, Any]  # settings and view options, on top of the app's opening
    look_for: str


LESSONS = {
    "hubs": Lesson(
        "Why not just tell the hubs?",
        "The most followed people seem the obvious choice.",
        "Defend",
        {"mode": "versus", "versus": "HD"},
        "Press Play, then try a few random attacks. HD picks the hubs, who have most followers, wherever the rumour "
        "starts. StratLearner stands in its way, and on average saves far more.",
    ),
    "k": Lesson(
        "What do more guesses (K) buy?",
        "The learner works from K random guesses at how news travels.",
        "Compare φ",
        {"compare": "k", "phis": "uniform:0.01,uniform:0.1"},
        "Both curves climb with K. A sparse guess holds only a few edges, so the sparser φ needs many more guesses. "
        "No data guesses K times too, but learns nothing, so it soon stops climbing.",
    ),
    "phi": Lesson(
        "Does how it guesses (φ) matter?",
        "When some ties carry most of the news, blind guesses miss them.",
        "Compare φ",
        {"compare": "phi", "phis": "uniform:0.01,uniform:0.1,learned", "maps": "chances", "lid": "lifted"},
        "Uniform φs treat all edges alike. Learned φ finds the hidden strong ties from the pairs, and scores highest.",
    ),
    "alpha": Lesson(
        "Can it try too hard (α)?",
        "Fitting the examples closely means fitting their mistakes too.",
        "Train",
        {"noise": 0.3, "alpha": 1},
        "Here 30% of the shown protectors are random. Drag α down to 0.001: it fits those too, stakes all on a few "
        "guesses, and the ratio falls. That is overfitting. With no random protectors, 0.1 is best.",
    ),
    "game": Lesson(
        "Can you beat it?",
        "Place your own protectors, then see everyone's score.",
        "Defend",
        {"mode": "game"},
        "Arrows show who hears from whom. Look for people who hear from an attacker and pass news on to many.",
    ),
    "noise": Lesson(
        "Can it learn from bad examples?",
        "Three in ten of the protectors it is shown are random.",
        "Train",
        {"noise": 0.3, "phi": "learned"},
        "Here 30% of the shown protectors are random. It still ends far above No data, "
        "because random protectors disagree while good ones point to the same edges. Drag that share to 1, and the "
        "lead is gone.",
    ),
    "stories": Lesson(
        "Can it learn with no expert?",
        "Nobody shows it protectors. It only reads who shared what, and when.",
        "Pairs",
        {"evidence": "stories", "phi": "cascades", "stories": 270},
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
