"""Logs as platforms, spreadsheets and pandas leave them. Each is read rightly, or refused with its cure."""

import io
import json
import zipfile
from datetime import UTC, datetime

import pandas as pd
import pytest

from stratviz import StratVizError, load_cascades, load_graph
from stratviz.files.evidence.log_files import LogOptions, read_log, understand_log
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.tables.doubt import WrongKind
from stratviz.graphs.cascades import Cascades
from stratviz.graphs.graph import Graph

# A post's id, the reposted id, its author, the reposted author and the minute.
POSTS = [(71, None, "ivy", None, 1), (72, 71, "jon", "ivy", 2), (73, 71, "kit", "ivy", 3), (74, None, "kit", None, 4)]
POSTS += [(75, 74, "lev", "kit", 5)]
STORIES = [["ivy", "jon", "kit"], ["kit", "lev"]]
TIES = {("ivy", "jon"), ("ivy", "kit"), ("kit", "lev")}
GRAPH = Graph.build(["ivy", "jon", "kit", "lev"], [0, 0, 2], [1, 2, 3])
LONG = 1_600_000_000_000_000_000


def read(content, graph=None, **options):
    return read_log(content.encode() if isinstance(content, str) else content, "log", graph, LogOptions(**options))


def sharers(log):
    return [[name for name, _ in story] for story in Cascades.of(Graph.build(log.user_names, [], []), log)]


def at(minute):
    return f"2023-05-02T10:0{minute}:00Z"


def each(row):
    return [row(*post) for post in POSTS]


def table(rows, blank=""):
    return pd.DataFrame(rows, dtype=object).to_csv(index=False, na_rep=blank)


def lines(rows):
    return "".join(json.dumps(row) + "\n" for row in rows)


TWEETS = each(lambda i, of, who, by, t: {
    "id": str(LONG + i), "conversation_id": str(LONG + i), "author": {"username": who}, "created_at": at(t),
    "referenced_tweets": of and [{"type": "retweeted", "id": str(LONG + of)}], "retweeted_username": by,
})  # fmt: skip
HOAXY = each(lambda i, of, who, by, t: {
    "canonical_url": f"x.example/{of or i}", "from_user_screen_name": by or who, "tweet_created_at": at(t),
    "to_user_screen_name": who if by else "zed", "tweet_type": "retweet" if by else "origin", "is_mention": not by,
})  # fmt: skip
NODEXL = each(lambda i, of, who, by, t: {
    "Vertex 1": who, "Vertex 2": by or who, "Relationship": "Retweet" if by else "Tweet",
    "Relationship Date (UTC)": at(t), "Imported ID": i, "Retweet ID": of,
})  # fmt: skip
WITH_ORIGINS = {
    "twarc-csv": table(each(lambda i, of, who, by, t: {
        "id": LONG + i, "conversation_id": LONG + i, "referenced_tweets.retweeted.id": of and LONG + of,
        "author_id": len(who), "retweeted_username": by, "created_at": at(t), "author.username": who})),
    "twarc": lines(TWEETS),
    "twarc's pages": lines([{"data": TWEETS[:2]}, {"data": TWEETS[2:]}]),
    "twarc's older JSON": lines(each(lambda i, of, who, by, t: {
        "created_at": f"Tue May 02 10:0{t}:00 +0000 2023", "id_str": str(LONG + i), "user": {"screen_name": who},
    } | ({"retweeted_status": {"id_str": str(LONG + of), "user": {"screen_name": by}}} if of else {}))),
    "rtweet": table(each(lambda i, of, who, by, t: {
        "status_id": f"x{i}", "created_at": at(t), "screen_name": who, "retweet_status_id": of and f"x{of}",
        "retweet_screen_name": by}), blank="NA"),
    "Bluesky": json.dumps({"cursor": "c", "feed": each(lambda i, of, who, by, t: {
        "post": {"uri": f"at://{of or i}", "author": {"handle": by or who}, "indexedAt": at(0 if of else t)},
    } | ({"reason": {"by": {"handle": who}, "indexedAt": at(t)}} if of else {}))}),
    "Mastodon": json.dumps(each(lambda i, of, who, by, t: {
        "id": str(i), "created_at": at(t), "account": {"acct": who, "created_at": at(0)},
        "reblog": of and {"id": str(of), "account": {"acct": by}}}), indent=1),
    "Telegram": json.dumps({"name": "chat", "messages": [{"id": 1, "date": at(0), "text": ""}] * 3 + each(
        lambda i, of, who, by, t: {"id": i, "date": at(t), "from": who, "forwarded_from": by,
                                   "text": ["see ", {"type": "link", "text": f"x.example/{of or i}"}]})}),
    "Hoaxy": table(HOAXY),
    "NodeXL": ",Visual Properties\n" + table([*NODEXL, NODEXL[1] | {"Vertex 2": "zed", "Relationship": "Mentions"}]),
    "any reposts, from pandas": pd.DataFrame(each(lambda i, of, who, by, t: {
        "post_id": i, "repost_of_id": of, "author": who, "reposted_user": by, "date": at(t)})).to_csv(),
    "any chat": table(each(lambda i, of, who, by, t: {
        "n": i, "date": at(t), "sender": who, "forwarded_from": by, "message": f"news {of or i}"})),
}  # fmt: skip
PLAIN = pd.DataFrame(each(lambda i, of, who, by, t: {"story": f"s{of or i}", "user": who, "time": t}))
WITHOUT = {
    "CooRTweet": table(each(lambda i, of, who, by, t: {
        "content_id": i, "object_id": of or i, "account_id": who, "timestamp_share": 1_700_000_000 + t})),
    "Jetstream": lines(each(lambda i, of, who, by, t: {"did": who, "time_us": 1_700_000_000_000_000 + t, "commit": {
        "collection": f"app.bsky.feed.{'repost' if of else 'post'}", "cid": f"c{i}",
        "record": {"subject": {"cid": f"c{of}"}} if of else {}}})),
    "a post's own id": table(each(lambda i, of, who, by, t: {
        "post_id": i, "phrase": f"p{of or i}", "user": who, "ts": t})),
    **{f"JSON by {way}": PLAIN.to_json(orient=way) for way in ("records", "columns", "split", "values")},
    "a column for each story": PLAIN.pivot(index="user", columns="story", values="time").to_csv(),
    "a column for each person": PLAIN.pivot(index="story", columns="user", values="time").to_csv(),
    "untimed starters": "ivy jon 5,kit 9,\nkit lev 4,\n",
    "NetInf": "0,ivy\n1,jon\n2,kit\n3,lev\n\n0,0,1,1.5,2,2\n2,0,3,1\n",
}  # fmt: skip


@pytest.mark.parametrize("name", WITH_ORIGINS | WITHOUT)
def test_the_stories_are_found_with_or_without_a_graph(name):
    for graph in (None, GRAPH):
        log = read((WITH_ORIGINS | WITHOUT)[name], graph)
        assert sharers(log) == STORIES
        assert set(log.graph().edges()) == TIES if name in WITH_ORIGINS else log.origins is None


def test_the_graph_tells_whether_people_go_by_name_or_by_id():
    rows = each(lambda i, of, who, by, t: {
        "user_id": ord(who[0]), "screen_name": who, "status_id": i, "retweet_status_id": of, "created_at": at(t),
    })  # fmt: skip
    assert read(table(rows), Graph.build(["105", "106"], [0], [1])).user_names[0] == "105"
    assert read(table(rows), user="user_id").story_names == ["71", "74"]


def test_hoaxys_people_go_by_id_if_the_graphs_do():
    rows = [row | {f"{end}_user_id": ord(row[f"{end}_user_screen_name"][0]) for end in ("from", "to")} for row in HOAXY]
    log = read(table(rows), Graph.build(["105", "106", "107", "108"], [0], [1]))
    assert set(log.graph().edges()) == {("105", "106"), ("105", "107"), ("107", "108")}


def test_an_untitled_table_of_reposts_may_have_short_rows():
    log = read("71,jon,2,72\n71,kit,3,73\n,ivy,1,71\n,lev,4\n", story="1", user="2", time="3")
    assert sharers(log) == [["ivy", "jon", "kit"]] and log.left_out == {"the story is missing": 1}


def test_named_columns_win_however_wide_the_file():
    wide = PLAIN.set_axis(["a", "b", "c"], axis=1).assign(**{f"n{i}": i for i in range(40)}, user="x", time=1)
    assert sharers(read(wide.iloc[:, ::-1].to_csv(), story="a", user="b", time="c")) == STORIES


@pytest.mark.parametrize(
    ("text", "cause", "remedy", "stories"),
    [
        ("time,magnitude,user\n1,80,a\n2,80,b\n3,7,c\n", "No story column", {"story": ""}, [["a", "b", "c"]]),
        ("post,user,time\np,a,1\nq,b,2\nr,c,3\n", "has one share", {"story": "post"}, [["a"], ["b"], ["c"]]),
        ("url,user,time\n,a,1\n,b,2\n,c,3\nu,d,4\n", "story is missing on 3 of 4", {"story": "url"}, [["d"]]),
    ],
)
def test_a_reading_that_makes_no_sense_is_a_question(text, cause, remedy, stories):
    reading = understand_log(text.encode(), "log")
    assert cause in reading.refusal.note.cause and remedy in [each.options for each in reading.refusal.note.remedies]
    assert (list(reading.columns), reading.preview[0]) == tuple(line.split(",") for line in text.split()[:2])
    assert sharers(read(text, **remedy)) == stories


def test_a_post_id_is_never_the_time():
    for header in ("link,account,tweet_id\n", ""):
        with pytest.raises(StratVizError, match=r"choose the time column|No time column"):
            read(header + "".join(f"s{i % 2},u{i},{LONG + 7777 * i + 1}\n" for i in range(5)))


def test_a_few_gaps_are_left_out_and_counted():
    text = PLAIN.to_csv(index=False) + "s71,,6\ns71,[deleted],7\ns74,NA,NA\n" + "s74,jon,\n" + "s71,ivy,9\n" * 9
    reading = understand_log(text.encode(), "log")
    assert reading.log.left_out == reading.left_out == {"the user is missing": 3, "the time is missing": 1}
    assert reading.roles == {"story": "story", "user": "user", "time": "time"} and sharers(reading.log) == STORIES
    assert "Line 7 and 2 more are skipped: the user is missing." in reading.log.notes
    assert sum(read("a 1,b 2,\n" * 20 + "a 1,b").left_out.values()) == 1


def test_ids_are_text_in_files_and_frames():
    log = pd.DataFrame({"story": 1.0, "user": [11, 12, 13], "time": [1, 2, 3], "from": [None, 11, 12]})
    edges = pd.DataFrame({"source": [11.0, 12.0], "target": [12, 13]})
    graphs = read(log.to_csv()).graph(), load_cascades(log).graph, load_graph(edges)
    for graph in (*graphs, read_graph(edges.to_csv().encode(), "g").graph):
        assert graph.edges() == [("11", "12"), ("12", "13")]
    assert read_graph(b"1.0,1.5\n1.5,2.0", "g").graph.names == ("1.0", "1.5", "2.0")
    for column in ("story", "user", "from"):
        rounded = log.assign(**{column: log[column] + float(LONG)})
        excel = rounded.to_csv(float_format="%.5E", sep=";", decimal=",")
        for attempt, source in ((load_cascades, rounded), (read, rounded.to_csv()), (read, excel)):
            with pytest.raises(StratVizError, match=r"rounded.*as text"):
                attempt(source)
    for attempt in (lambda: load_graph(edges + float(LONG)), lambda: read_graph(b"from,to\n7,1.23457E+11", "g")):
        with pytest.raises(StratVizError, match="rounded"):
            attempt()


def times(*cells, **options):
    log = read("story\tuser\ttime\n" + "".join(f"x\tann\t{cell}\n" for cell in cells), **options)
    return log.times.tolist(), " ".join(log.notes)


NINE = datetime(2024, 3, 1, 9, tzinfo=UTC).timestamp()


@pytest.mark.parametrize(
    ("cell", "zone", "seconds", "noted"),
    [
        ("2024-03-01 04:00", "-05:00", NINE, ""),
        ("2024-03-01 14:30", "UTC+5:30", NINE, ""),
        ("20240301090000123", None, NINE + 0.123, "read as UTC"),
        ("20240301T090000Z", None, NINE, ""),
        ("2024-03-01 17:00 CST", "Asia/Shanghai", NINE, ""),
        ("2024-03-01 17:00 CST", "+08:00", NINE, ""),
        ("2024-03-01 03:00 CST", None, NINE, "CST are read as UTC-06:00"),
        ("2024-03-01 04:00 EST", "Europe/Berlin", NINE, "EST are read as UTC-05:00"),
        ("2024-10-27 02:30", "Europe/Berlin", NINE + 239 * 86400 + 15.5 * 3600, "an hour came twice"),
    ],
)
def test_times_are_placed_or_noted(cell, zone, seconds, noted):
    found, notes = times(cell, time_zone=zone)
    assert found == [seconds] and noted in notes and bool(noted) == bool(notes)


def test_times_with_no_year_or_too_few_digits():
    (eve, day), notes = times("Dec 31 23:00", "Jan 1 01:00")
    assert day - eve == 7200 and "across one New Year" in notes
    (spring, autumn), notes = times("Mar 1 00:00", "Oct 1 00:00")
    assert autumn - spring == 214 * 86400 and "within one year" in notes
    for cells, cause in ((("Dec 31 23:00", "Jan 1 2024"), "has no year"), (("1.70928E+12", "1.7093E+12"), "rounded")):
        with pytest.raises(StratVizError, match=cause):
            times(*cells)
    assert times("1.284967588e+9", "1.28497e+9")[0] == [1284967588, 1284970000]


def test_a_duration_in_an_ods_sheet():
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table"))
    text = '<table:table-cell office:value-type="string" office:string-value="{}"/>'.format
    span = '<table:table-cell office:value-type="time" office:time-value="{}"/>'.format
    rows = [map(text, ("story", "user", "time"))]
    rows += [(text("x"), text(who), span(when)) for who, when in (("a", "PT00H30M00S"), ("b", "PT26H15M00S"))]
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    sheet = f'<office:body><office:spreadsheet><table:table table:name="s">{body}</table:table></office:spreadsheet>'
    with zipfile.ZipFile(file := io.BytesIO(), "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr(
            "content.xml", f"<office:document-content {spaces}>{sheet}</office:body></office:document-content>"
        )
    assert read(file.getvalue()).times.tolist() == [1800, 94500]


def test_names_that_look_alike_are_noted():
    notes = read("story,user,time\nDam broke!,ann,1\ndam broke,Ann,2\nv1.5,bo,3\nv15,bo,4\nv15,cy,5").notes
    assert notes == (
        "'Dam broke!' and 'dam broke' look alike but are read as two stories.",
        "'ann' and 'Ann' look alike but are read as two people.",
    )


NETWORK = "0,ivy\n1,jon\n2,kit\n3,lev\n\n0,1\n0,2\n2,3\n"


@pytest.mark.parametrize(
    "text",
    [NETWORK, "ivy,jon\nivy,kit\nkit,lev", "ivy jon .5\nivy kit .1\nkit lev 1\njon kit 1", "source,target,time\n1,2,3",
     "from,to,weight\na,b,1", '{"nodes": [], "links": [{"source": 1, "target": 2}]}',
     '<graphml><graph><edge source="a" target="b"/></graph></graphml>'],
)  # fmt: skip
def test_a_graph_given_as_a_log_says_so(text):
    assert understand_log(text.encode(), "file").refusal.holds == "graph"


@pytest.mark.parametrize("name", ["twarc-csv", "Telegram", "Mastodon", "CooRTweet", "JSON by records", "NetInf"])
def test_a_log_given_as_a_graph_says_so(name):
    with pytest.raises(WrongKind) as refusal:
        read_graph((WITH_ORIGINS | WITHOUT)[name].encode(), "file")
    assert refusal.value.holds == "log"


def test_netinfs_network():
    assert set(read_graph(NETWORK.encode(), "file").graph.edges()) == TIES
    assert read_graph(b"0,0\n1,1\n2,2\n\n0,1\n", "file").graph.edges() == [("0", "1")]
    assert read_graph(b"1,2\n2,3\n3,1\n\n1,3\n", "file").graph.n_edges == 4
