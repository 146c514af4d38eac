import pytest

from stratviz.experiments.live.attack import LiveAttack
from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages, graph_for
from stratviz.play import solo
from stratviz.play.levels import LEVELS


@pytest.fixture
def stages():
    return Stages(graph_for(Settings()), Settings(oracle_draws=100))


def test_each_level_is_harder_even_for_the_oracle(stages):
    attacks = {level: [LEVELS[level].attack(stages, "tests", i) for i in range(10)] for level in LEVELS}
    assert max(map(len, attacks[1])) <= 4 and set(map(len, attacks[2])) == {6}

    def saved(level, attack):
        live = LiveAttack(LEVELS[level].rules(stages), attack)
        return live.scores(live.answers(["Oracle"], 6))["Oracle"]

    large, late, few = (sum(saved(level, attack) for attack in attacks[2]) for level in (2, 3, 4))
    assert large > late > few > 0.2 * large


def test_even_where_news_seldom_travels_every_round_has_somebody_to_save(stages):
    quiet = stages.but(triggering="strong-weak")
    for number in range(5):
        live = LiveAttack(LEVELS[4].rules(quiet), LEVELS[4].attack(quiet, "tests", number))
        assert live.scores(live.answers(["Oracle"], 6))["Oracle"] > 0.5


def test_a_level_never_softens_the_settings_and_its_lateness_follows_the_delays(stages):
    harsh = stages.but(head_start=50, willing_share=0.1)
    assert LEVELS[4].rules(harsh).settings == harsh.settings
    assert LEVELS[3].rules(stages.but(delays="unit")).settings.head_start == 1


def test_solo_games_count_a_round_once_and_the_oldest_are_forgotten(monkeypatch):
    monkeypatch.setattr(solo, "MOST_GAMES", 2)
    monkeypatch.setattr(solo, "_games", type(solo._games)())
    for secret, this_round, lead in [("a", 1, -1), ("a", 1, 1), ("b", 1, 0), ("a", 2, 1), ("c", 1, 1)]:
        solo.game_of(secret).count(this_round, lead)
    assert solo.game_of("a").tally == {-1: 1, 1: 1} and not solo.game_of("b").tally
