"""The cockpit in the graph: its options."""

import argparse
import importlib.util
from pathlib import Path

import pytest

pytest.importorskip("tornado")

from hexapod_control.cli.graph_options import add_graph_options, graph_options_from
from hexapod_control.errors import MissingExtraError, OptionError
from hexapod_control.nodes.graph.description import Process, describe


def graph_of(*words):
    parser = argparse.ArgumentParser()
    add_graph_options(parser, "robot")
    parsed = parser.parse_args([*words, "--servo-port", "x", "--one-process"])
    return describe("robot", graph_options_from(parsed, "robot"), Path())


def test_the_cockpit_starts_only_when_asked_and_never_in_the_ticks_process(monkeypatch):
    assert len(graph_of().processes) == len(graph_of("--web", "False").processes) == 1
    assert graph_of("--web").processes[1:] == [Process(("cockpit",))]
    assert not [word for word in graph_of("--web").arguments if word.startswith(("web", "network"))]
    assert {"web_port:=81", "network:=true"} < set(graph_of("--web", "81", "--network").arguments)
    for port in ("65536", "-1", "eighty"):
        with pytest.raises(OptionError, match="web must be a port"):
            graph_of("--web", port)
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: name != "tornado" or None)
    with pytest.raises(MissingExtraError, match=r"tornado is not installed.*\[web\]"):
        graph_of("--web")
