"""Every example in the manual can be pasted as it stands, and every link leads somewhere. See CONTRIBUTING.md."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

from stratviz.cli import main
from stratviz.cli.parser import parse
from stratviz.files.graphs.samples import sample
from stratviz.options import Declaration
from stratviz.resources.home import HOME

PAGES = [HOME / "README.md", HOME / "CONTRIBUTING.md", *sorted((HOME / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
FENCE = r"^```(?P<info>[^\n]*)\n(?P<body>.*?)^```$"
EXAMPLE = re.compile(FENCE + r"|^ {4,}(?P<command>stratviz\b(?:[^\n\\]|\\.)*)", re.MULTILINE | re.DOTALL)
DOWNLOADS = ("kro_diffusionModel.txt", "facebook_combined.txt")
MOST = {"train": 16, "test": 8, "simulations": 40, "oracle_draws": 30, "n_subgraphs": 12, "stories": 150, "repeats": 2}
MOST |= {"size": 500, "max_rounds": 3}


def examples(text):
    """In order: ("file", name, content), ("python", code) and ("command", line)."""
    for found in EXAMPLE.finditer(text):
        if found["command"]:
            yield "command", found["command"].replace("\\\n", " ")
        elif named := re.search(r'title="(.+?)"', found["info"]):
            yield "file", named[1], found["body"]
        elif found["info"] == "python":
            yield "python", found["body"]
        elif found["info"] != "text":
            yield from (
                ("command", line) for line in re.findall(r"(?m)^stratviz\b.*", found["body"].replace("\\\n", " "))
            )


def needs_more_than_a_folder(arguments):
    """A server, a cluster, or the paper's downloaded graphs or its hours. Each has tests of its own."""
    name = arguments.command.__name__
    downloads = any(value in DOWNLOADS for value in vars(arguments).values())
    return name == "app" or (name == "paper" and not arguments.quick) or downloads or getattr(arguments, "scheduler", 0)


@pytest.fixture
def lowered_counts(monkeypatch):
    clean = Declaration.clean

    def lowered(self, name, value):
        value = clean(self, name, value)
        return min(value, MOST[name]) if name in MOST else value

    monkeypatch.setattr(Declaration, "clean", lowered)
    yield
    sample.cache_clear()  # or a sample that was generated meanwhile would stay small for later tests


@each_page
def test_the_examples_run_in_an_empty_folder(page, tmp_path, monkeypatch, capsys, lowered_counts):
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, text, *content in examples(page.read_text(encoding="utf-8")):
        if kind == "file":
            Path(text).write_text(*content, encoding="utf-8")
        elif kind == "python":
            exec(compile(text, f"an example in {page.name}", "exec"), names)
        elif not needs_more_than_a_folder(parse(words := shlex.split(text, comments=True)[1:])):
            assert main(words) == 0, f"{text}\n{capsys.readouterr().err}"


def test_every_kind_of_example_is_found():
    page = 'Run `stratviz no`:\n\n    stratviz a \\\n  b\n\n```csv title="x.csv"\n1\n```\n```text\nstratviz: no\n```\n'
    page += "```python\nstratviz.c()\n```\n```sh\nstratviz d\n```\n"
    assert list(examples(page)) == [
        ("command", "stratviz a    b"), ("file", "x.csv", "1\n"), ("python", "stratviz.c()\n"),
        ("command", "stratviz d"),
    ]  # fmt: skip


def prose(page):
    return re.sub(FENCE, "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_and_pictures_exist(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_diagrams_are_what_the_engine_gives_today():
    folder = HOME / "docs" / "pictures"
    for name, draw in runpy.run_path(str(folder / "diagrams.py"))["DIAGRAMS"].items():
        assert (folder / name).read_text(encoding="utf-8") == draw()
