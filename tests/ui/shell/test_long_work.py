import pytest

from stratviz.ui.shell.long_work import Pace


def test_the_time_left_follows_the_pace_of_the_piece_of_work_at_hand():
    pace = Pace()
    reports = [(100, 0.2), (101, 0.25), (110, 0.4), (111, 0.0), (115, 0.0), (121, 0.5), (122, 1.0)]
    left = [pace.seconds_left(now, fraction) for now, fraction in reports]
    assert left == [None, None, pytest.approx(30), None, None, pytest.approx(10), None]
