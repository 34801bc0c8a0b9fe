"""One open page: its orders, limited in rate, and its frames, as fast as it takes them."""

import asyncio
import json
import time
from collections import deque
from contextlib import suppress
from typing import Any

from tornado.iostream import IOStream
from tornado.websocket import WebSocketClosedError, WebSocketHandler

from hexapod_control.cockpit.chart import Layers
from hexapod_control.cockpit.helm import Helm
from hexapod_control.cockpit.orders import parse_order

MOST_MESSAGES = 100
"""In a second, and at once."""
MOST_UNSEEN = 8
"""Frames on their way to a page. A slow page misses frames, and so never shows old ones."""

_AGAINST_THE_RULES = 1008  # a close code of RFC 6455


class Connection(WebSocketHandler):
    """Is one of `pages` while it is open. It lives on the server's thread."""

    def initialize(
        self, helm: Helm, introduction: dict[str, Any], pages: "set[Connection]"
    ) -> None:
        self.pages, self._helm, self._introduction = pages, helm, introduction
        self.notice = ""
        """Words for the next frame."""
        self._allowance, self._heard_at = float(MOST_MESSAGES), time.monotonic()
        self._unseen: deque[float] = deque()
        self._writing: asyncio.Future[None] | None = None
        self._layers: Layers = {}

    def detach(self) -> IOStream:
        self._stream = super().detach()
        return self._stream

    def open(self, *_: str, **__: str) -> None:
        self.set_nodelay(True)
        self.pages.add(self)
        self._send({"robot": self._introduction})

    def on_message(self, message: str | bytes) -> None:
        if not self._admit():
            return
        try:
            order = parse_order(message)
        except ValueError as error:
            self.drop(_AGAINST_THE_RULES, str(error))
            return
        while self._unseen and self._unseen[0] <= order.seen:
            self._unseen.popleft()
        self.notice = self._helm.give(self, order, time.monotonic()) or self.notice

    def on_ping(self, data: bytes) -> None:
        self._admit()

    def on_pong(self, data: bytes) -> None:
        self._admit()

    def on_close(self) -> None:
        self.pages.discard(self)
        self._helm.leave(self)

    def show(self, frame: dict[str, Any], layers: Layers) -> None:
        """Send the frame, with what this page lacks of the map, unless the page is behind."""
        if len(self._unseen) >= MOST_UNSEEN or (self._writing and not self._writing.done()):
            return
        now = time.monotonic()
        driver = self._helm.driver(now)
        own = {
            "clock": now,
            "driver": "you" if driver is self else "other" if driver else None,
            "pose": self._helm.pose,
            "layers": {
                name: new for name, new in layers.items() if new is not self._layers.get(name)
            },
            "notice": self.notice,
            "spent": self._helm.spent.get(self),
        }
        self._unseen.append(now)
        self._layers, self.notice = layers, ""
        self._send(frame | own)

    def drop(self, code: int, reason: str) -> None:
        """Say why, and hang up without waiting for the page to agree."""
        self.on_close()
        self.close(code, reason)
        self._stream.close()

    def _admit(self) -> bool:
        last, self._heard_at = self._heard_at, time.monotonic()
        earned = (self._heard_at - last) * MOST_MESSAGES
        self._allowance = min(self._allowance + earned, MOST_MESSAGES) - 1
        if self._allowance < 0:
            self.drop(_AGAINST_THE_RULES, f"more than {MOST_MESSAGES} messages a second")
        return self in self.pages

    def _send(self, message: dict[str, Any]) -> None:
        with suppress(WebSocketClosedError):
            self._writing = self.write_message(json.dumps(message, separators=(",", ":")))
            # A write fails when the page has gone, and `on_close` sees to that.
            self._writing.add_done_callback(lambda write: write.cancelled() or write.exception())
