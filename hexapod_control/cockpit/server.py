"""The web server: who is let in, and the thread that serves them."""

import asyncio
import secrets
import socket
import threading
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.web import Application, Finish, RequestHandler

from hexapod_control.cockpit.chart import Layers
from hexapod_control.cockpit.connection import Connection
from hexapod_control.cockpit.helm import Helm
from hexapod_control.cockpit.listening import hosts_of
from hexapod_control.cockpit.page import page_html

MOST_PAGES = 16
LONGEST_MESSAGE = 1024
"""Bytes."""

_LONGEST_HEADERS = 32_768  # bytes; a browser also sends the cookies of this host's other servers
_PATIENCE = 10  # s for a request to arrive, and between the pings that find a dead page
_POLICY = (
    "default-src 'none'; script-src 'nonce-{0}'; style-src 'nonce-{0}'; img-src data:;"
    " connect-src 'self' ws://{1} wss://{1}; base-uri 'none'; frame-ancestors 'none'"
)
_REFUSAL = (
    '<!doctype html><html lang="en"><meta name="viewport" content="width=device-width">'
    "<title>hexapod cockpit</title><h1>No cockpit here</h1><p>{}</p></html>"
)


class Server:
    """Serves on a thread of its own, from now until `close`. No method waits for a page."""

    def __init__(self, listener: socket.socket, helm: Helm, introduction: dict[str, Any]) -> None:
        token, port = secrets.token_urlsafe(16), listener.getsockname()[1]
        self.addresses = [f"http://{host}:{port}/?token={token}" for host in hosts_of(listener)]
        self._pages: set[Connection] = set()
        shared = {"helm": helm, "introduction": introduction, "pages": self._pages}
        application = Application(
            [("/", _Page), ("/socket", _Socket, shared)],
            default_handler_class=_Guarded,
            token=token,
            websocket_max_message_size=LONGEST_MESSAGE,
            websocket_ping_interval=_PATIENCE,
            log_function=lambda _: None,  # an address has the token in it
        )
        self._loop, self._closing = asyncio.new_event_loop(), asyncio.Event()
        serving = self._serve(application, listener)
        self._thread = threading.Thread(
            target=self._loop.run_until_complete, args=(serving,), daemon=True
        )
        self._thread.start()

    @property
    def pages(self) -> int:
        """How many are open."""
        return len(self._pages)

    def show(self, frame: dict[str, Any], layers: Layers) -> None:
        """Send a frame to each page that is ready for one."""
        self._loop.call_soon_threadsafe(self._show, frame, layers)

    def tell(self, page: object, notice: str) -> None:
        """Put some words into one page's next frame."""
        self._loop.call_soon_threadsafe(self._tell, page, notice)

    def close(self) -> None:
        """Drop every page, and give the port up."""
        if not self._loop.is_closed():
            self._loop.call_soon_threadsafe(self._closing.set)
            self._thread.join()
            self._loop.close()

    async def _serve(self, application: Application, listener: socket.socket) -> None:
        server = HTTPServer(
            application,
            max_header_size=_LONGEST_HEADERS,
            max_body_size=LONGEST_MESSAGE,
            idle_connection_timeout=_PATIENCE,
            body_timeout=_PATIENCE,
        )
        listener.setblocking(False)
        server.add_sockets([listener])
        await self._closing.wait()
        server.stop()
        for page in list(self._pages):
            page.drop(1001, "hexapod has ended")
        await server.close_all_connections()
        if unfinished := asyncio.all_tasks() - {asyncio.current_task()}:
            await asyncio.wait(unfinished, timeout=1.0)

    def _show(self, frame: dict[str, Any], layers: Layers) -> None:
        for page in list(self._pages):
            page.show(frame, layers)

    def _tell(self, addressee: object, notice: str) -> None:
        for page in self._pages & {addressee}:
            page.notice = notice


class _Guarded(RequestHandler):
    """Every request passes here, whatever its path."""

    def set_default_headers(self) -> None:
        self.set_header("Cache-Control", "no-store")
        self.set_header("Referrer-Policy", "no-referrer")
        self.set_header("X-Content-Type-Options", "nosniff")

    def prepare(self) -> None:
        given = self.request.query_arguments.get("token", [b""])[-1]
        if not secrets.compare_digest(given, self.settings["token"].encode()):
            self.refuse(403, "Open the whole address that hexapod printed; each start has its own.")
        # A browser names the site whose script is asking. Other programs have only the token.
        host = self.request.host.lower()
        if self.request.headers.get("Origin") not in (None, f"http://{host}", f"https://{host}"):
            self.refuse(403, "The cockpit answers only its own page.")

    def get(self, *_: Any) -> Any:
        self.refuse(404, "The cockpit has only one page, at /.")

    def refuse(self, status: int, words: str) -> None:
        self.set_status(status)
        raise Finish(_REFUSAL.format(words))


class _Page(_Guarded):
    def get(self, *_: Any) -> None:
        nonce = secrets.token_urlsafe(16)
        # Older Safari does not take 'self' to include a WebSocket, so the host is spelt out.
        self.set_header("Content-Security-Policy", _POLICY.format(nonce, self.request.host))
        self.write(page_html(nonce))


class _Socket(Connection, _Guarded):
    def prepare(self) -> None:
        super().prepare()
        if len(self.pages) >= MOST_PAGES:
            self.refuse(503, f"{MOST_PAGES} pages are open already; close one.")
