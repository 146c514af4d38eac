"""What a caller may pass as pairs and as settings, at the edges."""

import numpy as np
import pandas
import pytest

import stratviz
from stratviz import StratVizError
from stratviz.learning import neural
from stratviz.library.inputs import pairs_from
from stratviz.resources import progress

KARATE = stratviz.load_graph("karate")


def test_a_tables_cell_may_be_a_list_a_text_a_number_or_empty():
    table = pandas.DataFrame(
        {"attackers": [[1, 2], "3|4", 5, 6.0], "protectors": [7.0, None, np.nan, np.int64(8)]}, dtype=object
    )
    assert list(pairs_from(table, KARATE)) == [(["1", "2"], ["7"]), (["3", "4"], []), (["5"], []), (["6"], ["8"])]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (pandas.DataFrame({"attackers": [1.5], "protectors": [2]}), "no node named '1.5'"),
        (pandas.DataFrame({"attackers": [1]}), "needs the columns attackers and protectors"),
        (7, "Expected pairs or their file's path, not int"),
    ],
)
def test_what_is_no_pairs_is_refused(source, message):
    with pytest.raises(StratVizError, match=message):
        pairs_from(source, KARATE)


@pytest.mark.parametrize(
    ("name", "least", "less"),
    [("n_subgraphs", 1, 0), ("max_rounds", 1, 0), ("hops", 0, -1), ("tolerance", 0, -0.1), ("alpha", 1e-4, 0)],
)
def test_a_learners_setting_has_a_least_value(name, least, less):
    assert stratviz.StratLearner(**{name: least}).get_params()[name] == least
    with pytest.raises(StratVizError):
        stratviz.StratLearner(**{name: less})


def test_trainings_progress_rises_to_its_end():
    reports = []
    with progress.watch(lambda label, fraction: reports.append(fraction) if label == "Training" else None):
        stratviz.StratLearner("uniform:0.31", 10, max_rounds=2, tolerance=0).fit(KARATE, [([0], [1]), ([5], [6])])
    assert reports == sorted(reports) and {0.3, 0.65} <= {round(each, 2) for each in reports}


def test_a_pytorch_that_cannot_load_is_a_clear_error(monkeypatch):
    def broken(_):
        raise ImportError("no libtorch")

    monkeypatch.setattr(neural, "available", lambda: True)
    monkeypatch.setattr(neural, "import_module", broken)
    with pytest.raises(StratVizError, match=r"failed to load: 'no libtorch'"):
        stratviz.baseline("MLP").fit(KARATE, [([0], [1])])
