"""A visitor without a browser: Streamlit's own protocol over a real connection."""

import asyncio
import json
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any, Self

import websockets
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState


class Visitor:
    def __init__(self, socket: Any) -> None:
        self.socket = socket
        self.kept: dict[str, ForwardMsg] = {}  # large messages, which a browser keeps too
        self.elements: list[Any] = []

    @classmethod
    @asynccontextmanager
    async def arriving(cls, address: str) -> AsyncIterator[Self]:
        url = address.replace("http", "ws") + "/_stcore/stream"
        async with websockets.connect(url, subprotocols=["streamlit"], max_size=None, proxy=None) as socket:
            yield cls(socket)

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

    @property
    def failed(self) -> bool:
        return any("went wrong" in each.alert.body or each.HasField("exception") for each in self.elements)

    @property
    def attack(self) -> set[int]:
        """That which Defend shows."""
        return set(json.loads(self.find("bidi_component", "view-defend").bytes)["panels"][0]["attackers"])

    async def click(self, node: int) -> float:
        clicks = [{"event": "clicks", "value": [{"id": time.time_ns(), "node": node}]}]
        view = self.find("bidi_component", "view-defend").id
        trigger = WidgetState(id=f"$$STREAMLIT_INTERNAL_KEY_{view}__events", json_trigger_value=json.dumps(clicks))
        return await self.rerun("Defend", WidgetState(id=view, json_value="{}"), trigger)

    async def train(self, seed: int, phi: str) -> float:
        await self.rerun("Diffusion")
        await self.rerun("Diffusion", WidgetState(id=self.find("number_input", "set-seed").id, double_value=seed))
        seconds = await self.compute("Train")
        choice = WidgetState(id=self.find("selectbox", "phi-kind").id, string_value=phi)
        return seconds + await self.compute("Train", choice)

    async def compute(self, page: str, *widgets: WidgetState, query: str = "") -> float:
        """`rerun`, and press the button if the work waits for one."""
        seconds = await self.rerun(page, *widgets, query=query)
        if button := next((each.button for each in self.elements if "-go-" in each.button.id), None):
            seconds += await self.rerun(page, WidgetState(id=button.id, trigger_value=True))
        return seconds
