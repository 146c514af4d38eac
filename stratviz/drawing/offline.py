"""A pyvis network whose page is complete in itself.

pyvis's own page fetches Bootstrap even when told to inline its scripts, and puts a tooltip into `innerHTML` if any
contains "href". This one fetches nothing, and names reach it only as JSON and as text.
"""

import json
import os
import webbrowser
from html import escape
from pathlib import Path
from string import Template
from typing import Any

from pyvis.network import Network

from stratviz.drawing import vis
from stratviz.files.raw.disk import FilePath, write_bytes

_PAGE = Template((Path(__file__).parent / "page.html").read_text("utf-8"))


class OfflineNetwork(Network):
    def __init__(self, directed: bool, legend: list[dict[str, str]], description: str, note: str) -> None:
        super().__init__(height="520px", directed=directed, cdn_resources="in_line")
        self.legend, self.description, self.note = legend, description, note
        self.read_from: set[str] = set()  # the graph's files

    def generate_html(self, *_: Any, **__: Any) -> str:
        nodes, edges, heading, height, width, options = self.get_network_data()
        data = json.dumps({"nodes": nodes, "edges": edges, "options": json.loads(options)})
        entries = (f'<i style="color: {e["color"]}">{e["glyph"]}</i> {e["label"]}' for e in self.legend)
        words = {"heading": heading, "description": self.description, "note": self.note}
        sizes = {"height": height, "width": width, "background": self.bgcolor}
        self.html = _PAGE.substitute(
            {name: escape(str(value)) for name, value in (words | sizes).items()},
            title=escape(heading or "StratViz"),
            legend=" &emsp; ".join(entries),
            vis=vis.source(),
            data=data.replace("<", "\\u003c"),  # so that no name can close the script
        )
        return self.html

    def write_html(
        self, name: FilePath, local: bool = True, notebook: bool = False, open_browser: bool = False
    ) -> None:
        write_bytes(name, self.generate_html().encode(), self.read_from)
        if open_browser:
            webbrowser.open(Path(os.fspath(name)).resolve().as_uri())

    def save_graph(self, name: FilePath) -> None:
        self.write_html(name)

    def _repr_html_(self) -> str:
        """A frame that holds the whole page, so a notebook shows it without writing a file."""
        style = escape(f"width: {self.width}; height: calc({self.height} + 90px); border: 0")
        page = escape(self.generate_html())
        return f'<iframe title="Network" sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'
