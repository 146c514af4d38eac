"""What we use of Streamlit's private parts is still there, and is used in one place."""

import re
import webbrowser

from stratviz.resources.home import HOME
from stratviz.ui import internals

PRIVATE = re.compile(r"data-test|\.st[A-Z]|streamlit\.(?!delta_generator)\w+[.\w]* import|from streamlit import|st\.__")


def test_the_markup_that_we_rely_on_is_in_streamlits_own_scripts():
    ours = internals.STYLE + internals.SCRIPT
    names = {*re.findall(r"\bst[A-Z]\w+|data-[a-z-]+", ours), *re.findall(r'script-state="(\w+)', ours)}
    names -= {"data-page", "data-preloading"}  # set by us
    theirs = b"".join(script.read_bytes() for script in internals.BUNDLE.glob("*.js"))
    moved = sorted(name for name in names if name.encode() not in theirs)
    assert len(names) > 20 and not moved


def test_the_private_modules_and_files_are_where_we_look(monkeypatch):
    assert internals.config_from("app.py", ["--server.port=8765"])["server.port"] == 8765
    assert internals.plotly_scripts()
    assert internals.runtime.RuntimeState.INITIAL and internals.runtime.Runtime.state
    opened = []
    monkeypatch.setattr(webbrowser, "open", opened.append)
    monkeypatch.setattr("subprocess.Popen", lambda command, **_: opened.append(command[-1]))
    internals.open_browser("http://localhost:8765")
    assert opened == ["http://localhost:8765"]


def test_nothing_else_reaches_into_streamlit():
    ui = HOME / "stratviz" / "ui"
    files = [HOME / "app.py", *(HOME / "pages").glob("*.py"), *ui.rglob("*")]
    sources = [file for file in files if file.suffix in (".py", ".js", ".css") and file.parent != ui / "internals"]
    assert not {file.name: found for file in sources if (found := PRIVATE.findall(file.read_text("utf-8")))}
