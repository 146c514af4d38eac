"""Pairs, attacks and typed lists of names."""

import io

import openpyxl
import pytest

from stratviz.errors import StratVizError
from stratviz.files.evidence.pair_files import (
    load_pairs,
    pairs_csv,
    parse_names,
    read_attacks,
    read_candidates,
    read_pairs,
    save_pairs,
)
from stratviz.graphs.graph import Graph
from stratviz.graphs.pairs import Pairs

GRAPH = Graph.build([*map(str, range(10)), "Zoë", "Li, Ana", "a|b", "#tag", "Νίκος", "Bo Ek"], [], [])
EXPECTED = [(["1", "2"], ["3", "4"]), (["5"], ["6"])]


def pairs(content):
    return list(read_pairs(content.encode() if isinstance(content, str) else content, "p.csv", GRAPH))


def test_ordinary_names_are_written_plainly():
    assert pairs_csv(Pairs.from_names(GRAPH, EXPECTED)) == b"attackers,protectors\n1|2,3|4\n5,6\n"


@pytest.mark.parametrize("name", ["pairs.csv", "pairs.tsv", "pairs.XLSX", "pairs"])
def test_saving_by_extension(tmp_path, name):
    save_pairs(Pairs.from_names(GRAPH, EXPECTED), tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(b"PK") == name.endswith("XLSX")
    assert list(load_pairs(tmp_path / name, GRAPH)) == EXPECTED


@pytest.mark.parametrize(
    "content",
    [
        "1|2,3|4\n5,6",
        "1|2\t3|4\r5\t6",
        "1|2 3|4\n5 6",
        "1,2;3,4\n5;6",
        "Past attacks\n1|2,3|4\n5,6",
        "0,1|2,3|4\n1,5,6",
        "M,P\n1 2,3 4\n5,6",
        "attackers protectors\n1|2 3|4\n5 6",
        "sep=;\nOur study;;\n\nNote; PROTECTORS ;Attackers\nx;3 | 4;1|2|\n;;\ny;6.0;5\nTotal;;",
        "# made today\n,attackers,protectors\n0,\"[1, 2]\",\"['3', '4']\"\n1,[5],[6]",
        "attackers\tprotectors\r\n1|2\t3|4\r\n5\t6\r\n".encode("utf-16"),
        "1 2 \n3 4 \n12.5\n7.25\n\n5 \n6 \n3.0\n1\n\n",
        "1 2\n\n3 4\n12.5\n7.25\n\n\n5\n6\n3\n1",
    ],
)
def test_pairs_as_people_save_them(content):
    assert pairs(content) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "attackers,,protectors,\n1,2,3,4\n5,,6,",
        "attackers,,protectors\n1,2,3,4\n5,,6",
        "Attackers,,Protectors,\n1,2,1,2\n1,2,3,4\n5,,6,",
        "attacker,attacker,protector,protector\n1,2,3,4\n5,NA,6,NA",
        "Attacker 1;Protector 1;Attacker 2;Protector 2;Notes\n1;3;2;4;bad day\n5;6",
        "attackers,attackers.1,protectors,Unnamed: 3\n1,2,3,4\n5,,6,",
        "id,A1,A2,P1,P2\n1,1,2,3,4\n2,5,,6,",
        "attack,node,role\n1,1,attacker\n1,3,protector\n2,5,Attacker\n1,2,attacker\n1,4,protector\n2,6,defender",
        "name,role\n1,attacker\n2,attacker\n3,protector\n4,protector\n9,other\n5,attacker\n6,protector",
        "attackers,1,2\nprotectors,3,4\nattackers,5\nprotectors,6",
        "7,attacker,1|2\n7,protector,3|4\n8,attacker,5\n8,protector,6",
        "attackers,protectors\n1|2,3\n,4\n5,6",
        "attack,attacker,protector\nx,1,3\n,2,4\ny,5,6",
        "case,attackers,protectors\n1,1,3\n1,2,\n1,,4\n2,5,6",
    ],
)
def test_pairs_spread_over_cells_and_rows(text):
    assert pairs(text) == EXPECTED


def test_what_was_guessed_or_left_is_told(tmp_path, caplog):
    (tmp_path / "p").write_bytes("attackers,protectors,backup\nZoë,@bo ek,#tag\n,3,#tag\n".encode("cp1252"))
    assert list(load_pairs(tmp_path / "p", GRAPH)) == [(["Zoë"], ["Bo Ek", "3"])]
    for words in ("'@bo ek' as 'Bo Ek'", "'backup' is not used", "holds names of nodes", "continue an", "code page"):
        assert words in caplog.text


def test_a_loose_name_must_fit_exactly_one_node():
    graph, notes = Graph.build(["Ana", "ANA", "@Bo"], [], []), []
    assert graph.named(parse_names("ANA,bo", graph, notes)) == ["ANA", "@Bo"]
    assert list(read_pairs(b"attackers,protectors\nAna,BO", "p", graph)) == [(["Ana"], ["@Bo"])]
    assert len(notes) == 1 and "'bo' as '@Bo'" in notes[0] and "ANA" not in notes[0]
    with pytest.raises(StratVizError, match="Is it 'Ana' or 'ANA'"):
        parse_names("ana", graph)


@pytest.mark.parametrize(
    "text",
    [
        'node\nBo Ek\n"Li, Ana"\n7',
        "Node\nbo ek\nLi, Ana\n\n7\n7",
        "Bo Ek\nLi, Ana\n7",
        "Helpers in May\nid;node;phone\n1;Bo Ek;555\n2;Li, Ana;556\n3;7;557",
        'Bo Ek,"Li, Ana",7',
    ],
)
def test_candidates(text):
    assert GRAPH.named(read_candidates(text.encode(), "c", GRAPH)) == ["Bo Ek", "Li, Ana", "7"]


def test_awkward_names_typed_plainly():
    text = 'attackers,protectors\n#tag|a|b,"Li, Ana|Bo Ek"\nZoe\u0308,\n'
    assert pairs(text) == [(["#tag", "a|b"], ["Li, Ana", "Bo Ek"]), (["Zoë"], [])]


def test_a_block_without_protectors():
    assert pairs("1\n2\n3.5\n2.5\n\n4\n\n1.0\n1.0\n\n5\n6\n2\n1\n")[1:] == [(["4"], []), (["5"], ["6"])]


def test_the_graphs_names_tell_the_code_page():
    assert pairs("attackers,protectors\nΝίκος,1".encode("cp1253")) == [(["Νίκος"], ["1"])]


def test_a_workbook_with_number_cells():
    book = openpyxl.Workbook()
    for row in (["Attacks in May"], ["Protectors", "Attackers"], ["3|4", "1|2"], [6, 5.0]):
        book.active.append(row)
    book.save(file := io.BytesIO())
    assert pairs(file.getvalue()) == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("attackers,protectors\n1,2\n3|nobody,4", "row 3: The graph has no node named 'nobody'"),
        ("attackers,protectors\n1,zoë.", "row 2: .*Is it 'Zoë'"),
        ("attackers,protectors\n1|2,2", "row 2: '2' cannot be both"),
        ("attackers,protectors\n,2", "row 2: An attack needs"),
        ("attackers,protectors\n1,2\n3", "row 3: The protectors are missing"),
        ("attackers,protectors\n1,2,3,4", "row 2: .*more than 2 cells"),
        ("attackers,other\n1,2", "row 1: The header has no protectors"),
        ("attackers,protectors\n1,2\n3,\n5,6\n,7", "row 3: It is unclear whether this begins an attack"),
        ("node,role\n1,attacker\n2,protector\n3,attacker\n4,helper", "row 5: The role 'helper'"),
        ("attackers,protectors\n1,#N/A", "row 2: .*'#N/A'"),
        ("1,2,3,4", "row 1: It is unclear"),
        ("x,y\n1,2", "row 1: .*'x'"),
        ("attackers,protectors\n", "no pairs"),
        ("1\n2\n3.5\n1.5\n\n4\n77\n1\n1", "lines 6 and 7: .*'77'"),
        ("1\n2\n3.5\n1.5\n\n4\n5", "line 6: A pair is five lines"),
        ("1,2\n" * 20_001, "more than 20,000"),
    ],
    ids=lambda value: value[:30],
)
def test_errors_name_the_row_and_the_node(text, message):
    with pytest.raises(StratVizError, match=f"^p.csv: .*{message}"):
        pairs(text)


@pytest.mark.parametrize(
    "text",
    [
        "attackers\n2|1\n5\n5\n3",
        "Attackers\n2,1\n5\n\n5\n3",
        "id;attackers;protectors\n7;2|1;nobody\n8;5;\n9;5;5\n1;3;",
        "2|1\n5\n5\n3",
        "2 1\n5\n5\n3",
    ],
)
def test_attacks_keep_their_order(text):
    attacks = read_attacks(text.encode(), "a.csv", GRAPH)
    assert [GRAPH.named(attack) for attack in attacks] == [["2", "1"], ["5"], ["5"], ["3"]]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("", []),
        ("2, 1,2", ["2", "1"]),
        ("1|2", ["1", "2"]),
        ("Li, Ana", ["Li, Ana"]),
        ('"Li, Ana",a|b', ["Li, Ana", "a|b"]),
        ("Bo Ek,Li, Ana,1", ["Bo Ek", "Li, Ana", "1"]),
    ],
)
def test_typed_lists(text, names):
    assert GRAPH.named(parse_names(text, GRAPH)) == names


def test_a_typed_list_names_the_unknown_node():
    with pytest.raises(StratVizError, match="no node named '99'"):
        parse_names("1,99", GRAPH)
