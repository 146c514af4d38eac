"""The phones' routes on a real server in this process, so that the test can be the teacher."""

import asyncio
import json
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest
import uvicorn
from app_driver import SMALL
from phone_driver import Phone, request
from starlette.responses import PlainTextResponse
from websockets import ConnectionClosed
from websockets.sync.client import connect

from stratviz.experiments.settings import Settings
from stratviz.experiments.stages import Stages, graph_for
from stratviz.play.registry import ROOMS
from stratviz.ui.classroom import addresses
from stratviz.ui.classroom.phones import HELLO_SECONDS, MOST_BYTES, PhoneRoutes


@pytest.fixture(scope="module")
def address():
    with pytest.MonkeyPatch.context() as patch, socket.create_server(("127.0.0.1", 0)) as listener:
        patch.setattr(addresses, "base_path", lambda: "/school")
        patch.setattr(PhoneRoutes, "served", False)
        app = PhoneRoutes(PlainTextResponse("Streamlit"))
        server = uvicorn.Server(uvicorn.Config(app, lifespan="off", log_config=None, ws="auto"))
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/school"
        server.should_exit = True
        thread.join()


@pytest.fixture
def room():
    room = ROOMS.open("teacher", Stages(graph_for(Settings()), Settings()))
    room.stages = room.stages.but(seed=100, **SMALL)
    yield room
    ROOMS.end("teacher")


def test_only_paths_under_play_are_the_phones(address):
    assert b"Room code" in request(f"{address}/play?code=BCDFG")[1] and request(f"{address}/play/")[0] == 307
    assert request(f"{address}/playground")[1] == request(f"{address}/")[1] == b"Streamlit"
    for order in ("close", "reveal", "begin", "remove", "end"):
        assert request(f"{address}/play/{order}", "{}")[0] == 404


@pytest.mark.parametrize("body", ["", "[]", "{", "[" * 4000, '{"code": [], "token": {}}', " " * 5000 + "{}", b"\xff"])
def test_a_damaged_message_gets_a_plain_refusal(address, body):
    for route in ("join", "answer", "next", "try"):
        status, reply = request(f"{address}/play/{route}", body)
        assert status == 200 and json.loads(reply)["problem"]


def test_an_oversized_message_is_refused_before_the_rest_of_it_is_sent(address):
    port, promised = urlsplit(address).port, 1_000_000  # well below the server's own limit
    with socket.create_connection(("127.0.0.1", port), timeout=20) as line:
        line.sendall(f"POST /school/play/answer HTTP/1.1\r\nHost: a\r\nContent-Length: {promised}\r\n\r\n".encode())
        line.sendall(b" " * (MOST_BYTES + 1))
        assert line.recv(12) == b"HTTP/1.1 200"
    with connect(f"ws{address[4:]}/play/news", proxy=None) as news, pytest.raises(ConnectionClosed) as closed:
        news.socket.sendall(b"\x81\xff" + promised.to_bytes(8))  # the header of a text frame, and no text
        news.recv(HELLO_SECONDS / 2)
    assert closed.value.rcvd.code == 1009  # too big


def test_a_phone_that_was_away_catches_up_and_hears_of_nobody_else(address, room):
    async def lesson():
        ann, bo = Phone(address, room.code), Phone(address, room.code)
        for phone, name in [(ann, "Ann"), (bo, "Zebedee")]:
            await phone.post("join", nickname=name)
            await phone.connect()
            await phone.news(phase="lobby")
        room.begin(1, 1)
        mine, _, theirs = (await ann.news(phase="open"))["board"]["choices"][:3]
        await bo.post("answer", round=1, picks=[theirs])
        assert (await ann.post("answer", round=1, picks=[mine]))["answer"] == [mine]
        await ann.disconnect()
        allowed = {"code", "name", "phase", "version", "round", "answer", "board", "pairs"}
        assert all(news.keys() <= allowed and news.get("answer", []) in ([], [mine]) for news in ann.heard)
        room.reveal(1)
        assert "over" in (await ann.post("answer", round=1, picks=[theirs]))["problem"]
        await ann.connect()
        news = await ann.news()
        assert news["answer"] == [mine] and "board" in news and "Zebedee" not in json.dumps(ann.heard)
        assert news["total"]["saved"] == room.standings.totals["Ann"].saved
        room.remove("Zebedee")
        assert await bo.news(gone=True)
        watchers = room.player(ann.who["token"]).watchers
        await ann.disconnect()
        for _ in range(500):
            time.sleep(0.01 * bool(watchers))
        assert not watchers
        await ann.connect()
        await ann.news(phase="revealed")
        ROOMS.end("teacher")
        assert await ann.news(gone=True)

    with ThreadPoolExecutor(1) as pool:  # Playwright may hold this thread's event loop
        pool.submit(asyncio.run, lesson()).result()
