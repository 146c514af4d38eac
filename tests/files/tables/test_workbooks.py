"""Workbooks of every kind, and what spreadsheets leave in their cells."""

import io
import zipfile

import openpyxl
import pytest

from stratviz import StratVizError
from stratviz.files.graphs.graph_reader import read_graph

ROWS = [["source", "target"], ["Zoë", 7], [7, "Bo"]]
EDGES = [("Zoë", "7"), ("7", "Bo")]


def xlsx(rows, **swaps):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(changed := io.BytesIO(), "w") as new:
        for name in old.namelist():
            part = old.read(name).decode()
            for text, other in swaps.items():
                part = part.replace(text, other)
            new.writestr(name, part)
    return changed.getvalue()


def ods(rows, repeated=1):
    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        attributes = f'office:value-type={kind} table:number-columns-repeated="{repeated}"'
        return f"<table:table-cell {attributes}><text:p>{value}</text:p></table:table-cell>"

    body = "".join(
        f'<table:table-row table:number-rows-repeated="{repeated}">{"".join(map(cell, row))}</table:table-row>'
        for row in rows
    )
    padding = (
        '<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/>'
    )
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="S">{body}'
            f"{padding}</table:table-row></table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def test_error_values_are_no_hubs():
    reading = read_graph(xlsx([*ROWS, ["Bo", "#N/A"], ["#REF!", "Bo"]]), "g")
    assert reading.graph.edges() == EDGES
    assert "Row 4 is skipped: it holds the error value '#N/A'." in reading.notes


def test_escapes_do_not_split_a_name():
    assert read_graph(xlsx([*ROWS, ["ZoëCR", "Bo"]], CR="_x000D_"), "g").graph.names == ("Zoë", "7", "Bo")


def test_a_strict_workbook():
    usual, strict = "http://schemas.openxmlformats.org", "http://purl.oclc.org/ooxml"
    swaps = {
        f"{usual}/{a}/2006/{b}": f"{strict}/{a}/{b}"
        for a, b in (("spreadsheetml", "main"), ("officeDocument", "relationships"))
    }
    assert (
        read_graph(xlsx(ROWS, **swaps, **{"<workbook ": '<workbook conformance="strict" '}), "g").graph.edges() == EDGES
    )


def test_ods():
    assert read_graph(ods(ROWS), "g").graph.edges() == EDGES
    with pytest.raises(StratVizError, match="past the limit"):
        read_graph(ods(ROWS, repeated=5000), "g")


def test_xls():
    xlwt = pytest.importorskip("xlwt")
    sheet = (book := xlwt.Workbook()).add_sheet("Edges")
    for i, row in enumerate(ROWS):
        for j, value in enumerate(row):
            sheet.write(i, j, value)
    book.save(file := io.BytesIO())
    assert read_graph(file.getvalue(), "g").graph.edges() == EDGES
    with pytest.raises(StratVizError, match="not a sound workbook"):
        read_graph(file.getvalue()[:700], "g")
