"""The app's server, tuned and with a head start. `stratviz app` runs this, with Streamlit's flags as its arguments."""

import ctypes
import gc
import platform
import sys

M_ARENA_MAX = -8

if __name__ == "__main__":
    if platform.libc_ver()[0] == "glibc":  # it keeps a heap per thread, and with a thread per click would only grow
        ctypes.CDLL(None).mallopt(M_ARENA_MAX, 2)
    # A click gives up the interpreter hundreds of times. While someone's upload is being parsed it would wait the
    # default 5 ms to get it back each time.
    sys.setswitchinterval(0.001)
    gc.disable()  # until the warm-up has loaded the libraries: they leave next to no garbage

    from stratviz.ui.shell import precompile

    precompile.begin()

    from stratviz.ui.classroom import server
    from stratviz.ui.shell import warm_up

    warm_up.begin()
    server.run(sys.argv[1:])
