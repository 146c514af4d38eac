"""The `.stratviz` file. `members` and `sealed` follow docs/saved-work.md and share no code with the package."""

import hashlib
import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stratviz
from stratviz import StratVizError
from stratviz.experiments import snapshots
from stratviz.experiments.cache import CACHE
from stratviz.experiments.methods import LEARNER, USUAL
from stratviz.graphs.pairs import Pairs
from stratviz.resources import limits

FIXTURE = Path(__file__).parents[2] / "fixtures" / "version-1.stratviz"
DATA = FIXTURE.read_bytes()
SMALL = {"train": 12, "test": 12, "n_subgraphs": 30, "simulations": 50, "oracle_draws": 40}
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)


def members(data=DATA):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {
            name: json.loads(archive.read(name))
            if name == "manifest.json"
            else np.frombuffer(archive.read(name), "<" + name[-2:]).copy()
            for name in archive.namelist()
        }


def sealed(parts, version=1):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, json.dumps(part) if isinstance(part, dict) else bytes(part))
        archive.comment = f"stratviz {version} sha256 {'0' * 64}".encode()
    body = file.getvalue()[:-64]
    return body + hashlib.sha256(body).hexdigest().encode()


def refusal(data):
    with pytest.raises(StratVizError, match=r"^w\.stratviz: [^\n]+$") as caught:
        snapshots.from_bytes(data, "w.stratviz")
    return str(caught.value)


def score(parts, attackers, protectors):
    """The weighted count of saved nodes, from the raw arrays and networkx's distances."""
    names, start, total = parts["manifest.json"]["names"], parts["strategy/start.i8"], 0.0
    for k, weight in enumerate(parts["strategy/weights.f8"]):
        world = nx.DiGraph()
        world.add_nodes_from(names)
        for place in range(start[k], start[k + 1]):
            ends = (
                names[parts[f"graph/{end}.i4"][parts["strategy/edges.i4"][place]]] for end in ("sources", "targets")
            )
            world.add_edge(*ends, weight=parts["strategy/delays.f8"][place])
        rumour, correction = (nx.multi_source_dijkstra_path_length(world, each) for each in (attackers, protectors))
        total += weight * sum(correction.get(node, np.inf) < time for node, time in rumour.items())
    return total


def test_a_file_of_version_1_still_opens_with_its_results():
    parts, experiment = members(), stratviz.load(FIXTURE)
    names = parts["manifest.json"]["names"]
    assert list(experiment.graph.names) == names
    assert names[:6] == ["Zoë", "Ana Li", "007", "NA", "a|b", "=1+1"]
    ((attackers, protectors),) = snapshots.from_bytes(DATA, "")[1]  # the answer that it gave when it was saved
    assert experiment.predict(attackers) == protectors
    for attacker in names:
        scores = {name: score(parts, [attacker], [name]) for name in names if name != attacker}
        assert scores[experiment.predict([attacker])[0]] == pytest.approx(max(scores.values()))
    ratio = (parts["saved/HD.f8"] / parts["saved/Oracle.f8"]).mean()
    assert experiment.evaluate().ratios["HD"].mean == pytest.approx(ratio)


@pytest.mark.parametrize("phi", ["cheat", "uniform:0.1", "degree", "learned"])
def test_in_a_file_of_version_1_only_the_cheat_phi_has_a_clock(phi):
    parts = members()
    parts["manifest.json"]["settings"]["phi"] = parts["manifest.json"]["strategy"]["phi"] = phi
    strategy = snapshots.from_bytes(sealed(parts), "")[0].strategy()
    assert strategy.phi.clock.read(strategy.terms.but(head_start=3)).head_start == (3 if phi == "cheat" else 0)


def test_a_file_of_version_2_still_opens_with_its_log_and_its_terms():
    path = FIXTURE.with_name("version-2.stratviz")
    parts, experiment = members(path.read_bytes()), stratviz.load(path)
    stages, ((attackers, protectors),) = snapshots.from_bytes(path.read_bytes(), "")
    assert (experiment.head_start, experiment.candidates, stages.dated) == (5400, ["Ana Li", "007", "=1+1"], True)
    assert experiment.predict(attackers) == protectors == ["007"] != experiment.predict(attackers, head_start=0)
    assert np.array_equal(experiment.weights, parts["strategy/weights.f8"])
    assert (len(stages.own_log), stages.own_log.strangers, stages.own_log.log.story_names[0]) == (20, 1, "día 1")
    assert np.array_equal(stages.strategy().phi.sampler.delays.median, parts["strategy/delay_median.f8"])
    assert snapshots.to_bytes(stages, Pairs.from_names(stages.graph, [(attackers, protectors)])).count(b"log/") == 16


def test_a_file_of_version_2_answers_as_it_did_even_when_saved_again(tmp_path):
    stratviz.save(stratviz.load(FIXTURE.with_name("version-2.stratviz")), tmp_path / "again.stratviz")
    stages = snapshots.from_bytes((tmp_path / "again.stratviz").read_bytes(), "")[0]
    assert stages.own_log is not None and not stages.advises


def test_a_file_of_version_3_still_opens_with_its_inferred_network_and_its_adviser():
    experiment = stratviz.load(FIXTURE.with_name("version-3.stratviz"))
    (story,) = experiment.predict(so_far=[("new", "Zoë", 0), ("new", "=1+1", 1)], budget=1)
    assert experiment.graph.inferred and experiment.trust["network"] == "inferred"
    assert story["protectors"] == ["007"] and story["expected_more"] == pytest.approx(1.28, rel=0.05)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda parts: parts["manifest.json"]["advice"]["blend"].__setitem__(0, -1),
        lambda parts: parts["manifest.json"]["advice"]["trust"].update(explained="all"),
        lambda parts: parts["manifest.json"]["advice"]["trust"]["verdict"].update(stories=99, hits={}),
        lambda parts: parts.update({"advice/who.f8": np.zeros(2)}),
        lambda parts: parts["advice/chances.f8"].fill(2),
    ],
)
def test_an_adviser_that_makes_no_sense_is_refused(spoil):
    parts = members(FIXTURE.with_name("version-3.stratviz").read_bytes())
    spoil(parts)
    assert "damaged" in refusal(sealed(parts, 3))


@pytest.mark.parametrize("name", ["log/users.i4", "log/stories.i4", "log/origins.i4", "log/user_names_start.i8"])
def test_a_log_whose_numbers_point_nowhere_is_refused(name):
    parts = members(FIXTURE.with_name("version-2.stratviz").read_bytes())
    parts[name][1] = 10**6
    assert "damaged" in refusal(sealed(parts, 2))


@pytest.mark.parametrize(("column", "names"), [("users", "user"), ("origins", "user"), ("stories", "story")])
def test_a_logs_numbers_may_not_point_one_past_its_names(column, names):
    parts = members(FIXTURE.with_name("version-2.stratviz").read_bytes())
    parts[f"log/{column}.i4"][1] = len(parts[f"log/{names}_names_start.i8"]) - 1
    assert "damaged" in refusal(sealed(parts, 2))


@pytest.mark.parametrize("fault", ["time", "clock", "trials"])
def test_an_absurd_time_clock_or_trial_is_refused(fault):
    parts = members(FIXTURE.with_name("version-2.stratviz").read_bytes())
    if fault == "time":
        parts["log/times.f8"][1] = 1e301
    else:
        parts["manifest.json"]["strategy"][fault] = {"clock": [-1, 1], "trials": {"uniform:0.5": 0.5}}[fault]
    assert "damaged" in refusal(sealed(parts, 2))


def test_predictions_come_from_the_stored_subgraphs_and_stay_out_of_the_shared_cache():
    parts = members()
    parts["manifest.json"]["settings"]["seed"] = 99
    stages, shown = snapshots.from_bytes(sealed(parts), "")
    assert np.array_equal(stages.choose(LEARNER, shown.attackers, shown.budgets), shown.protectors)

    parts = members()
    parts["saved/HD.f8"][:] = 0
    forged = snapshots.from_bytes(sealed(parts), "")[0]
    assert not forged.saved(USUAL)["HD"].any()
    assert type(forged)(forged.graph, forged.settings).saved(USUAL)["HD"].any()


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"phi": "uniform:1"},
        {"phi": "cheat", "ties": "correction"},
        {"phi": "auto", "budget": 2},
        {"evidence": "both", "head_start": 4, "willing_share": 0.5, "stories": 50},
    ],
)
def test_a_round_trip_changes_nothing(tmp_path, values):
    before = stratviz.Experiment("office", triggering="file", **SMALL, **values)
    ratios, attacks = before.evaluate(["nb"]), [attack for attack, _ in before.training_pairs()]
    answers = [before.predict(attack) for attack in attacks]
    stratviz.save(before, tmp_path / "a")
    CACHE.clear()
    after = stratviz.load(tmp_path / "a")
    assert [after.predict(attack) for attack in attacks] == answers
    assert (after.settings, after.graph.digest, after.evaluate(["nb"])) == (
        before.settings,
        before.graph.digest,
        ratios,
    )
    stratviz.save(after, tmp_path / "b")
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    (path := tmp_path / "work.stratviz").write_bytes(DATA)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100)
    with pytest.raises(StratVizError, match="Lower K"):
        stratviz.save(stratviz.Experiment("karate", **SMALL), path)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], DATA)


def test_any_cut_and_any_altered_byte_is_noticed():
    for place in [*range(0, len(DATA), 11), *range(len(DATA) - 120, len(DATA))]:
        assert "cut short" in refusal(DATA[:place])
        assert refusal(DATA[:place] + bytes([DATA[place] ^ 1 << place % 8]) + DATA[place + 1 :])
    assert "altered" in refusal(DATA + b"\n")


def test_a_newer_file_asks_for_an_upgrade():
    assert "newer StratViz (format 4" in refusal(sealed({"manifest.json": b"anything at all"}, version=4))
    parts = members()
    parts["manifest.json"]["version"] = 4
    assert "newer StratViz (format 4" in refusal(sealed(parts))


@pytest.mark.parametrize(
    ("setting", "value", "message"),
    [
        ("n_subgraphs", 10**9, "from 1 to 20,000"),
        ("simulations", 10**400, "from 1 to 1,000,000"),
        ("train", -1, "from 1 to 20,000"),
        ("alpha", float("nan"), "must be a number"),
        ("graph", "../notes.csv", "must be one of"),
        ("phi", ["auto"], "Setting phi"),
        ("colour", 1, "no setting called 'colour'"),
    ],
)
def test_settings_keep_their_limits(setting, value, message):
    parts = members()
    parts["manifest.json"]["settings"][setting] = value
    assert message in refusal(sealed(parts))


def works_or_is_refused(parts):
    """The kernels do not check bounds, so whatever opens must be safe to compute with."""
    try:
        stages = snapshots.from_bytes(sealed(parts), "w.stratviz")[0]
    except StratVizError as error:
        assert str(error).startswith("w.stratviz: ") and "\n" not in str(error)
        return
    (answer,) = stages.choose(LEARNER, [np.array([0, 2], np.int32)], [3])
    assert len(set(answer.tolist()) & (set(range(stages.graph.n_nodes)) - {0, 2})) == 3


@seeded
@given(st.sampled_from(list(members())[1:]), st.integers(0, 200), st.data())
def test_any_resealed_array(name, place, data):
    parts = members()
    array = parts.pop(name)
    odd = [-1, 0, 1, 15, 16, 40, 2**31 - 1] + ([np.nan, np.inf, 1e-300, 1e99] if name.endswith("f8") else [])
    change = data.draw(st.sampled_from(["drop", "cut", "retype", *odd]))
    if change == "cut":
        parts[name] = array[: place % len(array)]
    elif change == "retype":
        parts[name[:-2] + ("i8" if name.endswith("f8") else "f8")] = array
    elif change != "drop":
        array[place % len(array)] = change
        parts[name] = array
    works_or_is_refused(parts)


@seeded
@given(
    st.sampled_from(["version", "settings", "names", "directed", "strategy", "phi", "trials", "stop"]),
    st.sampled_from([None, True, -1, 1.5, "", "auto", [], ["a"], [[]], {}, {"degree": "x"}, {"cheat": 1e999}]),
)
def test_any_resealed_manifest(key, value):
    parts = members()
    manifest = parts["manifest.json"]
    (manifest if key in manifest else manifest["strategy"])[key] = value
    works_or_is_refused(parts)


CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
import stratviz
for path in sys.argv[1:]:
    try:
        print(stratviz.load(path))
    except stratviz.StratVizError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
def test_files_past_a_limit_are_refused_under_a_cap_on_memory_and_time(tmp_path):
    def with_names(count):
        return members()["manifest.json"] | {"names": [str(node) for node in range(count)]}

    vast = bytearray(DATA)
    size = vast.index(b"PK\x01\x02") + 24  # the first member's unpacked size, in the directory
    vast[size : size + 4] = (2**31).to_bytes(4, "little")
    many = np.zeros(limits.MAX_EDGES + 1, "<i4")
    empty_subgraphs = {"strategy/start.i8": np.zeros(20_001, "<i8"), "strategy/weights.f8": np.ones(20_000)}
    empty_subgraphs |= {"strategy/edges.i4": b"", "strategy/delays.f8": b""}
    cases = {
        "unpacks to more than the limit": vast,
        "nodes; the limit": {"manifest.json": with_names(limits.MAX_NODES + 1)},
        "edges; the limit": {"graph/sources.i4": many, "graph/targets.i4": many},
        "own/start": {"own/nodes.i4": b"", "own/start.i8": np.zeros(2 * limits.MAX_PAIRS + 3, "<i8")},
        "GB of memory": {"manifest.json": with_names(100_000), **empty_subgraphs},
        "damaged": {"manifest.json": b"[" + b"[]," * 10**7 + b"[]]"},
        "altered": {"manifest.json": b"[" * 5000 + b"]" * 5000},
    }
    for number, case in enumerate(cases.values()):
        (tmp_path / str(number)).write_bytes(sealed(members() | case) if isinstance(case, dict) else case)
    command = [sys.executable, "-c", CAPPED, *map(str, range(len(cases)))]
    lines = subprocess.check_output(command, cwd=tmp_path, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}, text=True)
    for line, message in zip(lines.splitlines(), cases, strict=True):
        assert message in line
