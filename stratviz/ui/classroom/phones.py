"""The phones' routes, under /play on the app's own port.

A phone gets a small plain page, posts its nickname, picks and tries, and listens on a WebSocket that is silent until
there is news for it. A Streamlit session for each would have to poll, and would die whenever a phone locks.
No route here can reveal, advance or remove: the teacher's page calls the room directly.
"""

import asyncio
import json
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.routing import Route, WebSocketRoute
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocket, WebSocketDisconnect

from stratviz.errors import StratVizError
from stratviz.play.player_view import view
from stratviz.play.registry import ROOMS
from stratviz.play.room import NotInRoom, Room
from stratviz.ui.classroom import addresses

PATH = "/play"
MOST_BYTES = 4096  # in one message from a phone
HELLO_SECONDS = 20
_WEB = Path(__file__).parent / "web"
_FILES = {
    "": ("phone.html", "text/html"),
    "/phone.css": ("phone.css", "text/css"),
    **{f"/{name}.js": (f"{name}.js", "text/javascript") for name in ("phone", "board", "line")},
}
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; connect-src 'self' ws: wss:; img-src data:",
    "X-Content-Type-Options": "nosniff",
}
Message = dict[str, Any]


class PhoneRoutes:
    """Middleware, because Streamlit wants plain routes before it has read its base path."""

    served = False  # stays so under `streamlit run app.py`

    def __init__(self, app: ASGIApp) -> None:
        self._others, self._path = app, addresses.base_path() + PATH
        routes = [Route(self._path + path, _file(*file)) for path, file in _FILES.items()]
        self._own = Starlette(
            routes=[
                *routes,
                Route(f"{self._path}/", lambda request: RedirectResponse(f"..{PATH}?{request.url.query}".rstrip("?"))),
                Route(f"{self._path}/join", _posted(_join), methods=["POST"]),
                Route(f"{self._path}/answer", _posted(_answer), methods=["POST"]),
                Route(f"{self._path}/next", _posted(_next), methods=["POST"]),
                Route(f"{self._path}/try", _posted(_try), methods=["POST"]),
                WebSocketRoute(f"{self._path}/news", _news),
            ],
            middleware=[Middleware(GZipMiddleware)],
        )
        PhoneRoutes.served = True

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        own = f"{scope.get('path')}/".startswith(f"{self._path}/")
        if own and scope["type"] == "websocket":
            _limit_messages(receive)
        await (self._own if own else self._others)(scope, receive, send)


def _limit_messages(receive: Receive) -> None:
    """Refuse an oversized message by the length in its header.

    The server has one limit for all WebSockets, which Streamlit sets to 200 MB, and ASGI offers no other. So this
    lowers it on the `websockets` connection behind uvicorn's `receive`. A test notices if that has moved.
    """
    if connection := getattr(getattr(receive, "__self__", None), "conn", None):
        connection.max_message_size = MOST_BYTES


def _file(name: str, kind: str) -> Callable[[Request], Awaitable[Response]]:
    content = (_WEB / name).read_bytes()

    async def send(_: Request) -> Response:
        return Response(content, media_type=kind, headers=_HEADERS)

    return send


def _parsed(data: bytes | bytearray | str) -> Message:
    with suppress(ValueError, RecursionError):
        if len(data) <= MOST_BYTES and isinstance(message := json.loads(data), dict):
            return message
    raise StratVizError("The server could not read that. Reload the page, and try again.")


def _refusal(error: StratVizError) -> Message:
    return {"problem": str(error), "gone": isinstance(error, NotInRoom)}


def _posted(act: Callable[[Message, str], Room]) -> Callable[[Request], Awaitable[Response]]:
    """A route that replies with the player's view, or with a `problem` to show.

    A refusal is part of the game and has status 200, so a phone knows that anything else is worth sending again.
    """

    async def reply(request: Request) -> Response:
        body = bytearray()
        with suppress(ClientDisconnect):
            async for chunk in request.stream():
                body += chunk[: MOST_BYTES + 1]
                if len(body) > MOST_BYTES:
                    break
        try:
            message = _parsed(body)
            room = await run_in_threadpool(act, message, request.client.host if request.client else "")
            return JSONResponse(view(room, message["token"], message.get("round")), headers=_HEADERS)
        except StratVizError as error:
            return JSONResponse(_refusal(error), headers=_HEADERS)

    return reply


def _join(message: Message, address: str) -> Room:
    room = ROOMS.to_join(message.get("code"), address)
    room.join(message.get("token"), message.get("nickname"))
    return room


def _answer(message: Message, _: str) -> Room:
    room = ROOMS.of_player(message.get("code"), message.get("token"))
    room.submit(message["token"], message.get("round"), message.get("picks"))
    return room


def _next(message: Message, _: str) -> Room:
    room = ROOMS.of_player(message.get("code"), message.get("token"))
    room.next_task(message["token"], message.get("round"), message.get("attack"))
    return room


def _try(message: Message, _: str) -> Room:
    room = ROOMS.of_player(message.get("code"), message.get("token"))
    room.try_out(message["token"], message.get("round"), message.get("attack"), message.get("picks"))
    return room


async def _news(socket: WebSocket) -> None:
    """The phone says who it is, once. It is sent its view at once, and again whenever that changes."""
    await socket.accept()
    with suppress(WebSocketDisconnect, TimeoutError):
        first = await asyncio.wait_for(socket.receive(), HELLO_SECONDS)
        if first["type"] == "websocket.disconnect":
            return
        try:
            hello = _parsed(first.get("text") or "")
            await _tell(socket, ROOMS.of_player(hello.get("code"), hello.get("token")), hello["token"])
        except StratVizError as error:
            await socket.send_json(_refusal(error))
            await socket.close()


async def _tell(socket: WebSocket, room: Room, token: str) -> None:
    loop, news, board_known = asyncio.get_running_loop(), asyncio.Event(), None
    leaving = asyncio.ensure_future(socket.receive())
    leaving.add_done_callback(lambda _: news.set())
    try:
        with room.watch(token, lambda: loop.call_soon_threadsafe(news.set)):
            while not leaving.done():
                news.clear()
                seen = view(room, token, board_known)
                board_known = seen["round"]
                await socket.send_json(seen)
                await news.wait()
    finally:
        leaving.cancel()
