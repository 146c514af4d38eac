"""docs/command-line.md stays true."""

import re
import shlex
from pathlib import Path

from stratviz.cli.parser import EVERY_SETTING, parse
from stratviz.experiments.flags import flag
from stratviz.experiments.settings import Settings
from stratviz.options import declarations

MANUAL = (Path(__file__).parents[2] / "docs" / "command-line.md").read_text(encoding="utf-8")


def test_every_setting_is_listed_with_its_default_and_range():
    rows = re.findall(r"^\| `(-[\w-]+)` \| (.+?) \| (.+?) \|", MANUAL.partition("## Settings")[2], re.MULTILINE)
    listed = {name: rest for name, *rest in rows}
    assert listed.keys() == set(map(flag, EVERY_SETTING))
    for name in EVERY_SETTING:
        rule, (default, values) = declarations(Settings)[name], listed[flag(name)]
        assert (None if default == "anyone" else rule.clean(name, default.replace(",", ""))) == rule.default, name
        if rule.choices:
            assert values.split(", ") == list(rule.choices), name
        elif not rule.parse and not rule.convert:
            assert list(map(float, values.replace(",", "").split(" to "))) == [rule.low, rule.high], name


def test_the_example_commands_parse():
    lines = [shlex.split(line) for line in re.findall(r"^    stratviz ([^\[\n]+)$", MANUAL, re.MULTILINE)]
    assert {parse(words).command.__name__ for words in lines} >= {"run", "train", "protect", "sweep", "paper"}


def test_no_command_means_the_app_on_localhost():
    assert (parse([]).command.__name__, parse([]).host) == ("app", "localhost")
    assert parse(["--port", "9000"]).port == 9000
