"""Loading the slow libraries, and computing the Start page while the browser is still opening."""

import gc
import threading
import time
from importlib import import_module

from stratviz.ui import internals
from stratviz.ui.visitor.visit import Visit

# Plotly and others look for these in sys.modules, and fail on one that another thread has half imported.
_SLOW = ("scipy.special", "networkx", "plotly.graph_objects", "plotly.io", "cvxpy")
_importing = threading.Lock()


def load_libraries() -> None:
    with _importing:
        for module in _SLOW:
            import_module(module)


def begin() -> None:
    """Kernels release the interpreter, so the pairs are made while the libraries load."""
    visit = Visit()

    def pairs() -> None:
        _wait_for_server()
        visit.stages().training_pairs()
        visit.stages().test_pairs()

    def scores() -> None:
        _wait_for_server()
        try:
            load_libraries()
        finally:
            gc.freeze()  # no later collection has to walk through them
            gc.enable()
        visit.stages().saved(visit.methods)

    for work in (pairs, scores):
        threading.Thread(target=work, daemon=True).start()


def _wait_for_server() -> None:
    """It goes first, since the browser has scripts of its own to load."""
    while not internals.is_serving():
        time.sleep(0.05)
