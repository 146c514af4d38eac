"""Logs of stories, as people and research data write them."""

import io
import logging
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import openpyxl
import pandas as pd
import pytest

from stratviz import StratVizError, load_graph
from stratviz.files.evidence.log_files import LogOptions, load_cascades, log_csv, read_log
from stratviz.files.tables.name_lists import written
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Graph
from stratviz.resources import limits

SHARED = Path(__file__).resolve().parents[4] / "shared"
GRAPH = Graph.build(["ann", "bo", "Cy Li", "di"], [0, 1, 2], [1, 2, 3])
STORIES = [[("ann", 100), ("bo", 160), ("di", 200)], [("bo", 5), ("ann", 7)]]
BODY = "x,ann,100\nx,bo,160\nx,di,200\ny,bo,5\ny,ann,7\n"
PLAIN = "story,user,time\n" + BODY


def read(content, graph=GRAPH, **options):
    return read_log(content.encode() if isinstance(content, str) else content, "log", graph, LogOptions(**options))


def stories(content, graph=GRAPH, **options):
    return list(Cascades.of(graph, read(content, graph, **options)))


def times(*cells, **options):
    log = read("story\tuser\ttime\n" + "".join(f"x\tann\t{cell}\n" for cell in cells), **options)
    return log.times.tolist(), log.dated


def noted(log, words):
    return any(words in note for note in log.notes)


def reordered(order, header=""):
    rows = [line.split(",") for line in BODY.split()]
    return header + "".join(",".join(row[i] for i in order) + "\n" for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        BODY,
        *(text.replace(",", separator) for text in (PLAIN, BODY) for separator in ";\t |"),
        PLAIN.replace("\n", "\r\n").encode("utf-16"),
        "".join('"' + line.replace(",", '","') + '"\n' for line in PLAIN.split()),
        "Shares in May, all sites\nExported:,2024\n\n" + PLAIN + "\nTotal,,5\n",
        PLAIN + PLAIN,
        "# story user time\n" + BODY.replace(",", " "),
        PLAIN.replace("x,", "#x,").replace("y,", "#y,"),
        "Gerücht,Wer,Wann\n" + BODY,
        "Gerücht,Wer,Wann,Ort,Anzahl\n" + BODY.replace("\n", ",Bonn,3\n"),
        "policy,state,year\n" + BODY,
        "lang,likes,time,phrase,user\n" + "".join(f"en,2,{row}\n" for row in reordered([2, 0, 1]).split()),
        reordered([2, 1, 0], "Timestamp,User ID,cascade_id\n"),
        reordered([1, 0, 2]),
        reordered([2, 1, 0]),
        pd.read_csv(io.StringIO(PLAIN)).assign(likes=3, source="web").to_csv(),
        "story,user,time\nx,di,200\ny,ann,7\nx,bo,170\nx,@Bo,160\nx,ANN,100\ny,ｂｏ,5\n",
        "ann,100 bo,160 di,200\nbo,5 ann,7\n",
        "ann 100,bo 160,di 200\nbo 5,ann 7\n",
        "ann 100 bo 160 di 200\nbo 5 ann 7\n",
        "x ann,100 bo,160 di,200\ny bo,5 ann,7\n",
        "x\tann\t100\t3\tann:0 ann/bo:60 ann/bo/di:100\ny\tbo\t5\t2\tbo:0 bo/ann:2\n",
        reordered([0, 2, 1, 2], "story,user_id,user_name,time\n"),
        "x\tann:100 bo:160 di:200\ny\tbo:5 ann:7\n",
        "0,ann\n1,bo\n2,di\n\n0,100,1,160,2,200\n1,5,0,7\n",
        "0,ann\n1,bo\n2,di\n\n0,100;1,160;2,200\n1,5;0,7\n",
        "0,ann\n1,bo\n2,di\n\n7;0,100,1,160,2,200\n8;1,5,0,7\n",
    ],
)
def test_logs_as_people_save_them(content):
    assert stories(content) == STORIES


def test_names_with_spaces_on_story_lines():
    for text in ("Cy Li,1 bo,2\n", "Cy Li 1,bo 2\n"):
        assert stories(text) == [[("Cy Li", 1), ("bo", 2)]]


def test_numbers_alone_are_story_user_time_unless_they_say_otherwise():
    graph = load_graph("karate")
    assert stories("0 5 1\n0 6 2\n1 5 4\n1 9 8\n", graph) == [[("5", 1), ("6", 2)], [("5", 4), ("9", 8)]]
    assert stories("1700000000,5,900\n1700000060,6,900\n", graph) == [[("5", 1700000000), ("6", 1700000060)]]
    assert stories("5,a\n6,b\n\n5,0.5,6,1.5\n", graph) == [[("5", 0.5), ("6", 1.5)]]


@pytest.mark.skipif(not SHARED.is_dir(), reason="the folder ../shared is absent")
def test_the_twitter_log():
    path = SHARED / "data/twitter_train.txt"
    cascades = load_cascades(path, SHARED / "data/twitter_graph.txt")
    lines = [line.split() for line in path.read_text().splitlines()]
    assert (len(cascades), len(cascades.log)) == (456, sum((len(words) + 1) // 2 for words in lines))
    assert cascades.log.dated and cascades.log.user_names[0] == lines[0][0] and np.isnan(cascades.log.times[0])
    assert noted(cascades, "Not in the graph")


MOMENTS = [datetime(2024, 3, 30, 0, 5, tzinfo=UTC) + timedelta(hours=13 * i, seconds=7 * i) for i in range(8)]


@pytest.mark.parametrize(
    ("pattern", "zone"),
    [
        ("%Y-%m-%dT%H:%M:%SZ", "UTC"),
        ("%Y-%m-%d %H:%M:%S%z", "Asia/Kolkata"),
        ("%Y-%m-%d %H:%M:%S %Z", "Europe/Berlin"),
        ("%Y-%m-%d %H:%M:%S Europe/Berlin", "Europe/Berlin"),
        ("%a %b %d %H:%M:%S %z %Y", "America/New_York"),
        ("%a, %d %b %Y %H:%M:%S GMT", "UTC"),
        ("%a %b %d %Y %H:%M:%S GMT%z (Central European Time)", "Europe/Berlin"),
        ("%m/%d/%Y %I:%M:%S %p", "UTC"),
        ("%d.%m.%y %H:%M:%S", "UTC"),
        ("%d/%m/%Y, %H:%M:%S", "UTC"),
        ("%B %d, %Y at %I:%M:%S\u202f%p %Z", "America/Los_Angeles"),
        ("%Y/%m/%d %H:%M:%S", "UTC"),
        ("%Y年%m月%d日 %H:%M:%S", "UTC"),
        ("%Y%m%d%H%M%S", "UTC"),
    ],
)
def test_dates(pattern, zone):
    cells = [moment.astimezone(ZoneInfo(zone)).strftime(pattern) for moment in MOMENTS]
    assert times(*cells) == ([moment.timestamp() for moment in MOMENTS], True)


def test_a_chosen_zone_follows_the_change_of_clocks():
    cells = [f"{moment.astimezone(ZoneInfo('Europe/Berlin')):%Y-%m-%d %H:%M:%S}" for moment in MOMENTS]
    assert times(*cells, time_zone="Europe/Berlin")[0] == [moment.timestamp() for moment in MOMENTS]


def test_a_date_and_a_clock_in_two_columns():
    for text in ("story,user,date,time\nx,ann,1970-01-02,00:01\n", "x ann 1970-01-02 00:01\n"):
        assert stories(text) == [[("ann", 86460)]]


def test_numbers_and_their_units():
    assert times("1", "2.5") == ([1, 2.5], False)
    assert times("1700000000", "1700000000500") == ([1700000000, 1700000000.5], True)
    assert times("1,5", "1.200,25") == ([1.5, 1200.25], False)
    assert times("1,700,000,000") == ([1700000000], True)
    assert times("1,500", decimal="comma") == ([1.5], False)
    assert times("45304.5") == ([datetime(2024, 1, 13, 12, tzinfo=UTC).timestamp()], True)
    assert times("2", time_unit="hours") == ([7200], True)
    assert times("0:30", "26:00:01") == ([1800, 93601], True)
    assert stories("story,user,time (min)\nx,ann,2\n") == [[("ann", 120)]]


def test_day_and_month_are_never_swapped_in_silence():
    with pytest.raises(StratVizError, match=r"line 2: .*swapped.*date_order='dmy'.*date_order='mdy'"):
        times("01/02/1970", "03/02/1970")
    assert times("01/02/1970", date_order="dmy")[0] == [31 * 86400]
    assert times("01/02/1970", date_order="mdy")[0] == [86400]
    assert times("01/02/1970", "01/13/1970")[0] == [86400, 12 * 86400]


@pytest.mark.parametrize(
    "text",
    [
        "story,user,time,from\nx,ann,1,\nx,bo,2,ann\nx,di,3,bo\n",
        "x,ann,1,-\nx,bo,2,ann\nx,di,3,bo\n",
        "cascade,source,target,time\nx,ann,bo,2\nx,bo,di,3\n",
        "id,parent_id,thread,author,created_utc\n7,,x,ann,1\n8,7,x,bo,2\n9,8,x,di,3\n",
    ],
)
def test_a_log_with_origins_serves_as_the_graph(text, tmp_path):
    (tmp_path / "log").write_text(text)
    cascades = load_cascades(tmp_path / "log")
    assert set(cascades.graph.edges()) == {("ann", "bo"), ("bo", "di")}
    assert [[name for name, _ in story] for story in cascades] == [["ann", "bo", "di"]]


def test_what_is_not_used_is_told(caplog):
    frame = pd.read_csv(io.StringIO(PLAIN + "y,ANN,9\ny,zed,9\n")).assign(source="web")
    with caplog.at_level(logging.WARNING, "stratviz"):
        cascades = load_cascades(frame, GRAPH)
    assert list(cascades) == [STORIES[0], [*STORIES[1], ("zed", 9)]] and cascades.origins is None
    for words in ("'source' is not used", "'ANN' as 'ann'", "Not in the graph: 1", "Repeated shares (1)"):
        assert words in caplog.text


def test_rows_frames_and_workbooks():
    rows = [("x", "ann", datetime(1970, 1, 2)), ("x", "bo", datetime(1970, 1, 2, 0, 1))]
    book = openpyxl.Workbook()
    for row in [("Story", "User", "Time"), *rows]:
        book.active.append(row)
    book.save(file := io.BytesIO())
    expected = [[("ann", 86400), ("bo", 86460)]]
    assert stories(file.getvalue()) == expected
    for source in (rows, iter(rows), pd.DataFrame(rows), pd.DataFrame(rows, columns=["story", "user", "time"])):
        assert list(load_cascades(source, GRAPH)) == expected


@pytest.mark.parametrize("unit", [None, "seconds"])
def test_a_written_log_reads_back_exactly(unit):
    names = ["=1+1", "@a", "José", "007", "7", 'a"b', " x", "#N/A", "# y", "2 #z", "a,b", "a\nb", "NA", "Total", "user"]
    graph = Graph.build(names, [], [])
    rows = [(name, other, 0.1 * i) for name in names for i, other in enumerate(names)]
    cascades = load_cascades([(written(s), written(u), t) for s, u, t in rows], graph, time_unit=unit)
    for known in (graph, None):
        back = Cascades.of(graph, read(log_csv(cascades), known))
        assert list(back) == [[(name, 0.1 * i) for i, name in enumerate(names)]] * len(names)
        assert (list(back.log.story_names), back.log.dated) == (names, bool(unit))
    assert not any(cell.startswith(("=", "@")) for cell in log_csv(cascades).decode().replace("\n", ",").split(","))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN + "y,di,soon\n", "line 7: 'soon' is not a time"),
        ("story,user,time\nx,ann,soon\n", "line 2: 'soon' is not a time"),
        ("x,ann,soon\n" + BODY * 3, "line 1: 'soon' is not a time"),
        (PLAIN + "y,di,\ny,di\ny,di,NA\n", "The time is missing on 3 of 8 rows"),
        (PLAIN + "y,,3\n" * 3, "The user is missing on 3 of 8 rows"),
        (PLAIN + ",di,3\n" * 3, "The story is missing on 3 of 8 rows.*story='story'"),
        (PLAIN + "y,#REF!,3\n", "line 7: '#REF!' is not a name"),
        (PLAIN + "y,Li, Cy,3\n", "line 7: .*has 4 cells"),
        (PLAIN + "y,di,2024-01-02\n", "line 7: .*another kind of time"),
        ("story,user,time\nx,ann,13/01/2024\nx,bo,01/13/2024\n", "line 3: .*one order"),
        ("story,user,time\nx,ann,2024-02-30\n", "line 2: .*not a time"),
        ("story;user;time\nx;ann;1,500\n", "decimal='comma'"),
        ("story,user\nx,ann\n", "No time column"),
        ("user,time\nann,1\n", "No story column"),
        ("story,user,time\n", "no shares"),
        ("ann,1 bo,2\nbo,1 di,2\nann,3 bo\n", "line 3: .*not a story"),
        ("0,ann\n1,bo\n\n0,1,5,2\n", "line 4: .*no id '5'"),
    ],
)
def test_errors_name_the_row(text, message):
    with pytest.raises(StratVizError, match=f"^log: .*{message}"):
        read(text)


def test_too_many_shares_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SHARES", 1000)
    for text in (PLAIN + "x,ann,soon\n" * 2500, "ann,1 bo,2\n" * 600):
        with pytest.raises(StratVizError, match=r"limit .*1,000"):
            read(text)
