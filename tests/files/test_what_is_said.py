"""Readers say what they assumed, and only when they assumed it. Each case stands beside its nearest opposite."""

import pytest

from stratviz.errors import StratVizError
from stratviz.files.evidence.log_files import LogOptions, read_log
from stratviz.files.evidence.pair_files import read_candidates, read_pairs
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.graphs.reading import ReadOptions
from stratviz.graphs.graph import Graph

PEOPLE = Graph.build(["ann", "bo", "Cy Li", "di"], [0, 1, 2], [1, 2, 3])
TIES = "ann,bo\nbo,cy\ncy,di\n"
PAJEK = "*Vertices 3\n*Arcs\n1 2\n"
MATRIX = ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n"


def graph(text, **options):
    return read_graph(text.encode(), "g.txt", ReadOptions(**options))


def log(text, **options):
    return read_log(text.encode(), "log.csv", PEOPLE, LogOptions(**options))


def said(reading, words):
    return [note for note in reading.notes if words in note]


def test_mixed_directions_are_reported_and_plain_ones_are_not():
    mixed = graph(PAJEK + "*Edges\n2 3\n")
    assert set(mixed.graph.edges()) == {("1", "2"), ("2", "3"), ("3", "2")}
    assert said(mixed, "its undirected edges (1) run both ways") and not said(graph(PAJEK), "mixes")


def test_a_source_column_of_followers_is_questioned_unless_it_was_chosen():
    text = "follower,followee\n" + TIES
    assert not said(graph(text, source="follower", target="followee"), "swap the columns")
    assert said(graph("follower,friend\n" + TIES), "swap the columns")
    assert not said(graph("source,target\n" + TIES), "swap the columns")


@pytest.mark.parametrize(
    ("text", "meaning", "offer", "header"),
    [(TIES, "an edge", "the header", True), ("alpha,beta\n1,2\n2,3\n3,1\n", "the header", "an edge", False)],
)
def test_a_guess_about_the_first_row_offers_the_other_reading(text, meaning, offer, header):
    (note,) = said(graph(text), f"is read as {meaning}")
    assert [(each.words, each.options) for each in note.remedies] == [(f"read it as {offer}", {"header": header})]


def test_a_matrix_offers_no_other_reading_once_it_is_sure():
    small = "0,1,0\n0,0,1\n1,0,0\n"
    large = "".join(",".join("01"[(a + 1) % 5 == b] for b in range(5)) + "\n" for a in range(5))
    cases = [graph(small), graph(small, layout="matrix"), graph(large), graph(MATRIX)]
    assert [len(said(each, "as a matrix")[0].remedies) for each in cases] == [1, 0, 0, 0]


def test_rows_that_begin_like_comments_are_mentioned_once():
    assert len(said(graph("source,target\n#ann,bo\n#bo,ann\n#cy,bo\nann,#bo\n"), "look like rows")) == 1


@pytest.mark.parametrize("remark", ["", "# a remark\n"])
def test_a_row_whose_first_cell_is_empty_is_still_a_row(remark):
    assert graph(f"{remark}note,source,target\n,ann,bo\nx,bo,cy\n,,\n").graph.n_edges == 2


@pytest.mark.parametrize("lone", ["0", "4"])
def test_a_first_line_with_no_neighbours_is_a_node_and_not_a_title(lone):
    reading = graph(f"{lone}\n1 2 3 4\n2 3\n3 1 2 4\n", layout="neighbours")
    assert set(reading.graph.names) == {lone, "1", "2", "3", "4"} and not said(reading, "title")


def test_dates_are_said_to_be_utc_only_if_no_zone_is_known():
    text = "story,user,time\nx,ann,2024-01-01 10:00{0}\nx,bo,2024-01-01 11:00{0}\n"
    cases = [log(text.format("")), log(text.format(""), time_zone="+02:00"), log(text.format("Z"))]
    assert [len(said(each, "read as UTC")) for each in cases] == [1, 0, 0]


def test_a_logs_header_may_be_a_comment_or_be_found_by_a_chosen_title():
    commented = log("# time user story\n5 ann x\n7 bo x\n8 ann y\n9 di y\n")
    assert commented.times.tolist() == [5, 7, 8, 9] and not said(commented, "The log is read")
    chosen = log("1,2,3\nalpha,beta,gamma\nx,ann,5\nx,bo,7\n", story="alpha", user="beta", time="gamma")
    assert chosen.times.tolist() == [5, 7]


def test_pairs_by_role_may_run_on_past_an_untitled_last_column():
    ragged = "1,attacker,ann\n1,protector,bo\n" * 3000 + "1,protector,bo,di\n"
    assert list(read_pairs(ragged.encode(), "p.csv", PEOPLE)) == [(["ann"], ["bo", "di"])]


def test_an_empty_cell_means_no_protectors_or_the_same_attack_again():
    notes = []
    pairs = read_pairs(b"attackers,protectors\nann,bo\n,di\n,Cy Li\n", "p.csv", PEOPLE, notes)
    assert list(pairs) == [(["ann"], ["bo", "di", "Cy Li"])]
    assert notes == ["Rows that continue an attack (2, first row 3) are joined to it."]
    assert next(iter(read_pairs(b"attackers,protectors\nbo,\nann,bo\n", "p.csv", PEOPLE))) == (["bo"], [])
    with pytest.raises(StratVizError, match="row 3: The graph has no node named 'zed'"):
        read_pairs(b"attackers,protectors\nann,bo\nzed,\n", "p.csv", PEOPLE)
    with pytest.raises(StratVizError, match="row 3: The protectors are missing beside 'di'"):
        read_pairs(b"attackers,protectors\nann,bo\ndi\n", "p.csv", PEOPLE)


def test_a_list_of_people_without_a_header_keeps_names_with_spaces_whole():
    assert PEOPLE.named(read_candidates(b"Cy Li\nCy Li\n", "c.txt", PEOPLE)) == ["Cy Li"]


@pytest.mark.parametrize(("a", "b"), [(0, 2), (2, 0)])
def test_a_delay_parameter_of_zero_drops_the_delays(a, b):
    reading = graph(f"source,target,a,b\nann,bo,1,2\nbo,cy,{a},{b}\n")
    assert said(reading, f"No delays are read: a and b are '{a} {b}'")


@pytest.mark.parametrize("last_rows", ["0,0,1\n1,0,0,1\n", "0,0,1\n1,0,0\n0,1,0\n"])
def test_a_matrix_with_a_row_too_long_or_one_too_many_is_refused(last_rows):
    with pytest.raises(StratVizError, match="matrix"):
        graph("0,1,0\n" + last_rows, layout="matrix")


def test_a_gml_file_that_is_cut_short_names_its_innermost_block():
    with pytest.raises(StratVizError, match=r"line 3.*'edge' is never closed"):
        graph("graph [\n node [ id 1 ]\n edge [ source 1")
