"""The server of `stratviz app`: Streamlit's pages and the phones' routes, on one port."""

import asyncio
import signal
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import streamlit as st
from starlette.middleware import Middleware

from stratviz.play.registry import ROOMS
from stratviz.play.store import Store, usual_path
from stratviz.resources.home import HOME
from stratviz.ui import internals
from stratviz.ui.classroom import addresses
from stratviz.ui.classroom.phones import PhoneRoutes

SWEEP_SECONDS = 60


def run(flags: list[str]) -> None:
    """Serve until Ctrl+C. `flags` are those of `streamlit run`."""
    script = str(HOME / "app.py")
    config = internals.config_from(script, flags)
    config["server.address"] = config["server.address"] or "localhost"
    sys.argv[:] = [script]  # Streamlit looks for .streamlit/ beside the program that it believes is running
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):  # uvicorn raises the signal again once it has stopped, which is no failure here
        st.App(script, middleware=[Middleware(PhoneRoutes)], lifespan=_lifespan).run(config=config)


@asynccontextmanager
async def _lifespan(_: object) -> AsyncIterator[None]:
    ROOMS.keep_in(Store(usual_path()))  # before any phone can be told that its room has ended
    print(f"StratViz is at {addresses.here()} (Ctrl+C stops it)", flush=True)
    if others := addresses.for_others():
        print(f"Others on this network can open {' or '.join(others[:3])}", flush=True)
    if not st.get_option("server.headless"):
        internals.open_browser(addresses.here())
    sweeper = asyncio.create_task(_end_old_rooms())
    yield
    sweeper.cancel()
    ROOMS.store.close()


async def _end_old_rooms() -> None:
    while True:
        await asyncio.sleep(SWEEP_SECONDS)
        ROOMS.sweep()
