import gc
import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command line does: idle threads would spin


def pytest_make_parametrize_id(val, argname):
    """Packed bytes hold the time of their making, and every worker must give a test the same name."""
    return argname if isinstance(val, bytes) else None


def pytest_collection_finish():
    gc.freeze()  # no later collection has to walk through the libraries and the tests
