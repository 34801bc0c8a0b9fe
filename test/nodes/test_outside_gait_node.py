"""Which outside gaits the node `gait` will import."""

import sys

from ros_harness import Probe
from test_plain_nodes import hosted

from hexapod_control.nodes.gait import GaitNode

GAIT = """
from hexapod_control.extend import Policy

class Idle(Policy):
    def act(self, observation):
        return [0] * 18
"""


def test_a_module_may_be_named_at_the_start_but_not_over_the_network(domain, tmp_path, monkeypatch):
    for module in ("named_gait", "sent_gait"):
        (tmp_path / f"{module}.py").write_text(GAIT)
    monkeypatch.syspath_prepend(tmp_path)
    with Probe(domain) as probe, hosted(probe, [GaitNode], gait="named_gait:Idle"):
        assert "at the start" in probe.set("gait", "gait", "sent_gait:Idle").reason
        assert probe.set("gait", "gait", "wave").successful
        assert probe.set("gait", "gait", "named_gait:Idle").successful
    assert "sent_gait" not in sys.modules
