"""A phone without a browser: the requests of the phones' page, over real connections. The benchmarks use it too."""

import asyncio
import json
import secrets
from http.client import HTTPConnection
from urllib.parse import urlsplit

import websockets


def request(url, body=None):
    """The status and the body of a GET, or of a POST if there is a `body`."""
    parts = urlsplit(url)
    connection = HTTPConnection(parts.netloc, timeout=60)
    try:
        connection.request("GET" if body is None else "POST", f"{parts.path}?{parts.query}", body)
        reply = connection.getresponse()
        return reply.status, reply.read()
    finally:
        connection.close()


class Phone:
    """`heard` is all that the server has ever sent it."""

    def __init__(self, address, code):
        self.address, self.who = f"{address}/play", {"code": code, "token": secrets.token_hex(16)}
        self.heard, self.socket, self.board = [], None, None

    async def post(self, route, **message):
        _, body = await asyncio.to_thread(request, f"{self.address}/{route}", json.dumps(self.who | message))
        return self._note(body)

    async def connect(self):
        await self.disconnect()
        self.socket = await websockets.connect(f"ws{self.address[4:]}/news", proxy=None, ping_interval=None)
        await self.socket.send(json.dumps(self.who))

    async def disconnect(self):
        if self.socket:
            await self.socket.close()

    async def news(self, **wanted):
        """The next piece of news that has these values."""
        while True:
            news = self._note(await asyncio.wait_for(self.socket.recv(), 90))
            if wanted.items() <= news.items():
                return news

    def _note(self, text):
        self.heard.append(news := json.loads(text))
        self.board = news.get("board", self.board)
        return news
