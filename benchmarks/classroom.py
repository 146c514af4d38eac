"""Thirty visitors on one server for ten minutes, over Streamlit's own protocol on loopback.

Each clicks a node on Defend every two to six seconds. Every fifth visitor also retrains with new settings about
twice a minute. The server runs with NUMBA_THREADING_LAYER=workqueue. STRATVIZ_CLASS_SECONDS shortens the lesson.
"""

import asyncio
import json
import os
import random
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import psutil
import websockets
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState

from benchmarks.report import Row
from tests.browser_driver import serve

VISITORS = 30


@dataclass
class Record:
    clicks: list[float] = field(default_factory=list)
    trainings: list[float] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)
    wrong: int = 0  # answers with an error, or with an attack that is not this visitor's own


class Visitor:
    def __init__(self, socket: Any) -> None:
        self.socket = socket
        self.kept: dict[str, ForwardMsg] = {}  # large messages, which a browser keeps too
        self.elements: list[Any] = []

    async def rerun(self, page: str, *widgets: WidgetState, query: str = "") -> float:
        message = BackMsg()
        wish = message.rerun_script
        wish.page_name, wish.query_string = page, query
        wish.cached_message_hashes.extend(self.kept)
        wish.widget_states.widgets.extend(widgets)
        began, self.elements = time.perf_counter(), []
        await self.socket.send(message.SerializeToString())
        while True:
            answer = ForwardMsg.FromString(await asyncio.wait_for(self.socket.recv(), 120))
            if answer.metadata.cacheable and not answer.ref_hash:
                self.kept = dict([*self.kept.items(), (answer.hash, answer)][-50:])
            elif answer.ref_hash:
                answer = self.kept[answer.ref_hash] = self.kept.pop(answer.ref_hash)
            if answer.WhichOneof("type") == "script_finished":
                return time.perf_counter() - began
            if answer.delta.HasField("new_element"):
                self.elements.append(answer.delta.new_element)

    def find(self, kind: str, key: str) -> Any:
        parts = (getattr(element, kind) for element in self.elements if element.HasField(kind))
        return next((part for part in parts if part.id.endswith(key)), None)

    async def click(self, node: int) -> float:
        clicks = [{"event": "clicks", "value": [{"id": time.time_ns(), "node": node}]}]
        view = self.find("bidi_component", "view-defend").id
        trigger = WidgetState(id=f"$$STREAMLIT_INTERNAL_KEY_{view}__events", json_trigger_value=json.dumps(clicks))
        return await self.rerun("Defend", WidgetState(id=view, json_value="{}"), trigger)

    async def train(self, seed: int, phi: str) -> float:
        await self.rerun("Diffusion")
        await self.rerun("Diffusion", WidgetState(id=self.find("number_input", "set-seed").id, double_value=seed))
        seconds = await self._train()
        return seconds + await self._train(WidgetState(id=self.find("selectbox", "phi-kind").id, string_value=phi))

    async def _train(self, *widgets: WidgetState) -> float:
        seconds = await self.rerun("Train", *widgets)
        if button := self.find("button", "go-Train"):
            seconds += await self.rerun("Train", WidgetState(id=button.id, trigger_value=True))
        return seconds


async def _attend(address: str, number: int, until: float, record: Record) -> None:
    rng, attack = random.Random(number), {number}
    await asyncio.sleep(rng.uniform(0, 5))
    url = address.replace("http", "ws") + "/_stcore/stream"
    async with websockets.connect(url, subprotocols=["streamlit"], max_size=None, proxy=None) as socket:
        visitor = Visitor(socket)
        await visitor.rerun("Defend", query=f"attack={number}")
        while time.monotonic() < until:
            await asyncio.sleep(rng.uniform(2, 6))
            if number % 5 == 0 and rng.random() < 1 / 8:
                phi = rng.choice(["Uniform (the paper's)", "Degree (our addition)", "Learned (our addition)"])
                record.trainings.append(await visitor.train(rng.randrange(10**6), phi))
                await visitor.rerun("Defend")
            node = rng.choice(sorted(attack)) if len(attack) > 7 else rng.randrange(130)
            attack ^= {node}
            record.clicks.append(await visitor.click(node))
            shown = json.loads(visitor.find("bidi_component", "view-defend").bytes)["panels"][0]["attackers"]
            failed = any("went wrong" in each.alert.body or each.HasField("exception") for each in visitor.elements)
            record.wrong += failed or set(shown) != attack


async def _lesson(address: str, pid: int, seconds: float) -> Record:
    record, until = Record(), time.monotonic() + seconds
    everyone = asyncio.gather(*(_attend(address, number, until, record) for number in range(VISITORS)))
    while not everyone.done():
        record.megabytes.append(psutil.Process(pid).memory_info().rss / 1e6)
        await asyncio.wait([everyone], timeout=1)
    await everyone
    return record


def run(data: Path) -> Iterator[Row]:
    seconds = float(os.environ.get("STRATVIZ_CLASS_SECONDS", 600))
    with serve(NUMBA_THREADING_LAYER="workqueue") as (address, process):
        record = asyncio.run(_lesson(address, process.pid, seconds))
    median, slow = np.percentile(record.clicks, [50, 95])
    clicks = f"{slow:.2f} s; median {median:.2f} s, of {len(record.clicks):,} clicks"
    yield Row(f"{VISITORS} visitors: 95th percentile of a click", "2 s", clicks)
    trainings = f"median {np.median(record.trainings or [0]):.1f} s, of {len(record.trainings)}"
    yield Row("Meanwhile: new pairs and one or two trainings", "none", trainings)
    yield Row("Errors, or another visitor's attack shown", "0", str(record.wrong))
    peaks = ", ".join(f"{part.max():.0f}" for part in np.array_split(np.array(record.megabytes), 5))
    yield Row(f"Server memory in each fifth of {seconds / 60:g} minutes", "under 2 GB, level", f"{peaks} MB")
