"""`streamlit run app.py` with a head start. `stratviz app` runs this, with Streamlit's flags as its arguments."""

import ctypes
import platform
import sys

from streamlit.web import cli

from stratviz.home import HOME
from stratviz.ui import warm_up

M_ARENA_MAX = -8

if __name__ == "__main__":
    if platform.libc_ver()[0] == "glibc":  # it keeps a heap per thread, and with a thread per click would only grow
        ctypes.CDLL(None).mallopt(M_ARENA_MAX, 2)
    warm_up.begin()
    cli.main(["run", str(HOME / "app.py"), *sys.argv[1:]], prog_name="streamlit")
