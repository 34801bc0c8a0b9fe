"""Who is let in, and the limits, with plain clients on loopback."""

import asyncio
import http.client
import json
import socket

import pytest
from cockpit_harness import PATIENCE, Served, wait_until
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from hexapod_control.cockpit import listening
from hexapod_control.cockpit.connection import MOST_MESSAGES, MOST_UNSEEN
from hexapod_control.cockpit.server import LONGEST_MESSAGE, MOST_PAGES
from hexapod_control.errors import OptionError


@pytest.fixture
def served(phantomx, caplog):
    with Served(phantomx) as served:
        served.token = served.address.partition("token=")[2]
        yield served
    assert not caplog.get_records("call")


def run(coroutine):
    asyncio.run(asyncio.wait_for(coroutine, PATIENCE))


def connect(served, token=None, **headers):
    address = f"ws://127.0.0.1:{served.port}/socket?token={token or served.token}"
    return websocket_connect(HTTPRequest(address, headers=headers))


async def next_frame(client):
    while "clock" not in (frame := json.loads(await client.read_message())):
        pass
    await client.write_message(json.dumps({"seen": frame["clock"]}))
    return frame


def test_the_page_needs_the_token_and_its_own_origin(served, phantomx):
    def get(path, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", served.port, timeout=PATIENCE)
        connection.request("GET", path, headers=headers)
        with connection.getresponse() as response:
            return response.status, response.read().decode(), response.headers

    assert served.host == "127.0.0.1"
    for path in ("/", "/socket", "/other", "/?token=", "/?token=%ff", f"/?token={served.token}x"):
        assert get(path)[:2] == (403, get("/")[1])
    assert "the whole address" in get("/")[1]
    assert "width=device-width" in get("/")[1] and "html" in get("/")[2]["Content-Type"]
    assert get(f"/?token={served.token}", Origin="http://127.0.0.1:1")[0] == 403
    assert get(f"/other?token={served.token}")[0] == 404
    status, page, headers = get(f"/?token={served.token}")
    assert (status, headers["Referrer-Policy"]) == (200, "no-referrer")
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
    assert "class SceneView" in page
    with Served(phantomx) as other:
        assert served.token not in other.address


def test_the_socket_needs_them_too_and_the_pages_are_counted(served):
    async def check():
        own = f"http://127.0.0.1:{served.port}"
        for wrong in ({"token": "x"}, {"Origin": "null"}, {"Origin": "http://127.0.0.1:1"}):
            with pytest.raises(HTTPClientError, match="403"):
                await connect(served, **{"Origin": own} | wrong)
        clients = [await connect(served, Origin=own) for _ in range(MOST_PAGES)]
        with pytest.raises(HTTPClientError, match="503"):
            await connect(served)
        served.close()
        for client in clients:
            while await client.read_message():
                pass
            assert client.close_reason == "hexapod has ended"

    run(check())


@pytest.mark.parametrize("fault", ["long", "wrong", "many", "pings"])
def test_a_driver_that_breaks_a_rule_is_dropped_and_the_robot_stops(served, fault):
    async def check():
        client = await connect(served)
        while not served.sent("velocity"):
            order = {"seen": (await next_frame(client))["clock"], "sticks": [1, 0, 0]}
            await client.write_message(json.dumps(order))
        message = {"long": "{}" + " " * LONGEST_MESSAGE, "wrong": '{"sticks": 1}'}.get(fault, "{}")
        for _ in range(20 * MOST_MESSAGES if fault in ("many", "pings") else 1):
            if client.protocol is None or client.protocol.stream.closed():
                break
            if fault == "pings":
                client.ping()
            else:
                await asyncio.gather(client.write_message(message), return_exceptions=True)
        while await client.read_message():
            pass

    run(check())
    wait_until(lambda: not served.server.pages, "its place to be free")
    served.until_last("velocity", (0, 0, 0))


def test_a_slow_page_is_sent_no_more_and_holds_no_other_up(served):
    async def check():
        slow, quick = await connect(served), await connect(served)
        for _ in range(MOST_UNSEEN + 4):
            latest = await next_frame(quick)
        await slow.read_message()
        backlog = [json.loads(await slow.read_message()) for _ in range(MOST_UNSEEN)]
        assert [len(frame["layers"]["ground"]) for frame in backlog if frame["layers"]] == [6]
        await slow.write_message(json.dumps({"seen": backlog[-1]["clock"]}))
        assert (await next_frame(slow))["clock"] > latest["clock"]
        slow.close()
        quick.close()

    run(check())


def test_a_taken_port_is_an_error_only_if_it_was_asked_for(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        with pytest.raises(OptionError, match=f"port {port}: another program has it"):
            listening.listen(port, network=False)
        monkeypatch.setattr(listening, "USUAL_PORT", port)
        with listening.listen(0, network=False) as listener:
            assert listener.getsockname()[1] != port
