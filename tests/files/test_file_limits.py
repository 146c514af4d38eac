"""Files past a limit are refused quickly, in a process whose memory and time are capped."""

import gzip
import io
import json
import os
import subprocess
import sys
import zipfile

import pytest

from stratviz import StratVizError
from stratviz.files.graphs.graph_reader import read_graph
from stratviz.files.tables.workbooks import workbook_bytes
from stratviz.resources import limits, progress

CAPPED = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from stratviz.errors import StratVizError
from stratviz.files.graphs.samples import load_graph
outcomes = {}
for path in sys.argv[1:]:
    try:
        outcome = repr(load_graph(path))
    except StratVizError as error:
        outcome = str(error)
    outcomes[path] = outcome
print(json.dumps(outcomes))
"""


def sheet(rows, dimension="A1:B2"):
    xml = (
        '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        f'<dimension ref="{dimension}"/><sheetData><row r="1"><c><v>1</v></c><c><v>2</v></c></row>'
        f"{rows}</sheetData></worksheet>"
    )
    book = io.BytesIO(workbook_bytes([]))
    with (
        zipfile.ZipFile(book) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, xml if name.endswith("sheet1.xml") else old.read(name))
    return file.getvalue()


def vast_archive():
    data = bytearray(sheet(""))
    size = data.index(b"PK\x01\x02") + 24  # the first member's unpacked size, in the directory
    data[size : size + 4] = (2**31).to_bytes(4, "little")
    return bytes(data)


CASES = {
    "large": (lambda: b"", "larger than the limit"),
    "gzip": (lambda: gzip.compress(b"1 2\n" * 2**20) * 1000, "unpacks to more than the limit"),
    "layers": (lambda: gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"1 2")))), "3 times over"),
    "archive": (vast_archive, "unpacks to more than the limit"),
    "edges": (lambda: b"1 2\n" * (limits.MAX_EDGES + 2000), f"limit is {limits.MAX_EDGES:,} edges"),
    "nodes": (
        lambda: "".join(f"{i} -{i}\n" for i in range(limits.MAX_NODES // 2 + 1)).encode(),
        "more nodes than the limit",
    ),
    "columns": (lambda: b"a," * 10_001, "columns; the limit"),
    "line": (lambda: b"a," * 2**22, "line is past the limit"),
    "name": (lambda: b"a " + b"b" * 1001, "1 to 1,000 characters"),
    "json": (lambda: b"[" * 100_000, "nested deeper"),
    "json-shallow": (lambda: b"[" * 40 + b"]" * 40, "nested deeper"),
    "json-wide": (lambda: b"[" + b"[]," * 10**7 + b"[]]", "memory"),
    "xml": (lambda: b"<graphml>" + b"<a>" * 100_000, "nested deeper"),
    "gml": (lambda: b"graph [" + b" a [" * 100_000, "nested deeper"),
    "pajek": (lambda: b"*Vertices 1000000000", "more nodes than the limit"),
    "market": (lambda: b"%%MatrixMarket matrix array real general\n1000000000 1000000000", "more nodes"),
    "entries": (lambda: b"%%MatrixMarket matrix coordinate real general\n9 9 1000000000", "more edges"),
    "declared": (lambda: sheet("", "A1:XFD1048576"), "Graph(2 nodes"),
    "far-row": (lambda: sheet('<row r="1000000000"><c><v>1</v></c></row>'), "past the limit"),
    "far-cell": (lambda: sheet('<row r="2"><c r="XFD2"><v>1</v></c></row>'), "columns; the limit"),
    "far-blanks": (lambda: sheet('<row><c r="XFD2"/></row>' * 5000), "past the limit"),
    "sheet-depth": (lambda: sheet("<a>" * 1000), "nested deeper"),
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("the cap on memory needs Linux")
    folder = tmp_path_factory.mktemp("limits")
    for name, (content, _) in CASES.items():
        (folder / name).write_bytes(content())
    os.truncate(folder / "large", 2**32)
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-c", CAPPED, *CASES]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=120)
    for name in CASES:
        (folder / name).unlink()
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("name", CASES)
def test_the_answer_is_clear(outcomes, name):
    assert CASES[name][1] in outcomes[name]


def test_the_readers_import_no_heavy_library():
    code = "import sys, stratviz.files.graphs.graph_reader, stratviz.files.evidence.pair_files; print(*sys.modules)"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    loaded = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).split()
    assert not {"networkx", "openpyxl", "scipy", "pandas", "streamlit"} & set(loaded)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"1 2\n" * 500_000, "A graph of 500,000 edges"),
        (lambda: "é è\n".encode() * 2_000_000, "Its text"),
        (lambda: gzip.compress(b"1 2\n" * 8_000_000, 1), "Unpacking it"),
    ],
)
def test_a_file_within_the_limits_is_refused_on_too_small_a_machine(monkeypatch, content, cause):
    monkeypatch.setenv("STRATVIZ_MEMORY_GB", "0.05")
    with pytest.raises(StratVizError, match=f"^large: {cause} would need about .* is free. (Keep fewer|Use a smaller)"):
        read_graph(content(), "large")


LONG_FILES = {
    "csv": lambda: b"ana,bo\n" * 100_000,
    "graphml": lambda: b"<graphml><graph>" + b'<edge source="a" target="b"/>' * 40_000 + b"</graph></graphml>",
    "gml": lambda: b"graph [" + b" edge [ source 1 target 2 ]" * 30_000 + b"]",
    "json": lambda: json.dumps([[1, 2]] * 21_000).encode(),
    "xlsx": lambda: workbook_bytes([["ana", "bo"]] * 5100),
}


@pytest.mark.parametrize("kind", LONG_FILES)
def test_reading_a_long_file_can_be_stopped(kind):
    def stop(_, fraction):
        assert 0 < fraction <= 1
        raise KeyboardInterrupt

    with progress.watch(stop), pytest.raises(KeyboardInterrupt):
        read_graph(LONG_FILES[kind](), "long")
