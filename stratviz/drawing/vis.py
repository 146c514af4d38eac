"""The copy of vis-network that comes with pyvis, so that no picture needs the internet."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path


@cache
def source() -> str:
    """Found without importing pyvis, which would load IPython."""
    pyvis = find_spec("pyvis")
    assert pyvis and pyvis.origin
    code = max(Path(pyvis.origin).parent.glob("lib/vis-*/vis-network.min.js")).read_text("utf-8")
    return code.rpartition("//# sourceMappingURL")[0] or code
