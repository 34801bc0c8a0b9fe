"""Two phones on one real graph: what they say, and allow, when something goes wrong.

The tests share the graph, on a ledge. Each leaves it in a state from which `ready` can go on.
"""

import contextlib
import re
import time
from itertools import combinations
from types import SimpleNamespace

import psutil
import pytest
from ros_harness import HEXAPOD, Probe, Program, private_domain, wait_until

pytest.importorskip("tornado")

from cockpit_pages import phone_at
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import Pose, Twist
from nav_msgs.msg import Odometry

SIM = "sim", "--demo", "--web", "--one-process", "--terrain", "ledge", "--without-leg", "lm"
IMPATIENT = "--ros-args", "-p", "start_patience:=0.0"  # the address comes before the robot does
GAIT, HEALTH = "[aria-controls=gait-panel]", "[aria-controls=health-panel]"
TURN, AHEAD = {"turn": (0.1, 0)}, {"walk": (0, 0.4)}


@pytest.fixture(scope="module")
def graph(browser):
    with private_domain() as domain, Program(domain, *HEXAPOD, *SIM, *IMPATIENT) as program:
        with contextlib.ExitStack() as stack:
            wait_until(lambda: [c for c in program.children if "simulator" in c.cmdline()], "it")
            with frozen(program.node("simulator")):  # or the demo may be at the ledge before we are
                printed = wait_until(lambda: re.search(r"is at (\S+)\n", program.output), "it")
                a, b = (stack.enter_context(phone_at(browser, printed[1])) for _ in range(2))
            probe = stack.enter_context(Probe(domain))
            a.until_text("#mode", re.compile("rising|standing|walking"))
            a.tap("#estop")
            probe.until(lambda: "The robot is yours" in program.output, "the demo to give way")
            yield SimpleNamespace(program=program, probe=probe, a=a, b=b)
        assert program.wait() == 0  # the demo ends with its last page
        assert "Traceback" not in program.output


@pytest.fixture
def ready(graph):
    """The robot stands, nobody drives, and no panel is open."""
    for phone in (graph.a, graph.b):
        phone.rest()

    def stands():
        if (mode := graph.a.text("#mode")) in ("stopped", "fault"):
            graph.probe.call("reset")
        return mode == "standing"

    wait_until(stands, "the robot to stand", lambda: time.sleep(0.2))
    return graph


def place(probe):
    at = probe.first(Odometry, "sim/truth").pose.pose.position
    return complex(at.x, at.y)


@contextlib.contextmanager
def frozen(process):
    process.suspend()
    try:
        yield
    finally:
        process.resume()


def _clash(one, other):
    """Whether two reports share a row, and are not one node's with a row more or less."""
    return one & other and not (one <= other or other <= one)


def says(phone, selector, words):
    return lambda: words in phone.text(selector)


def turn_the_robot(graph):
    """The first phone does, and keeps its finger down. Returns all that is sent on `cmd_vel`."""
    twists = graph.probe.collect(Twist, "cmd_vel")
    graph.a.steer_until(says(graph.b, "#mode", "walking"), **TURN)
    graph.probe.until(lambda: twists, "a turn")
    graph.a.steer_until(says(graph.b, "#driver", "Another page"), **TURN)
    return twists


def test_only_this_computer_is_served(graph):
    sockets = graph.program.node("cockpit").net_connections("tcp")
    assert [s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN] == ["127.0.0.1"]


def test_with_a_leg_out_the_gait_at_work_is_shown_and_no_two_nodes_share_a_row(ready):
    a, reports = ready.a, ready.probe.collect(DiagnosticArray, "diagnostics", 50)
    a.tap(GAIT)
    a.until_text("#stand-in", "ripple walks in place of tripod")
    assert a.text("#gaits [aria-pressed=true]") == "ripple"
    assert a.shows_whole("#alert")
    a.tap(HEALTH)
    a.until_text("#warnings", "legs: lm is out")
    a.until_text("[title=rr_tibia]", re.compile(r"\d+°C\d+%"))

    ready.probe.until(lambda: len(reports) > 12, "every node's report")
    nodes = {frozenset(row.name for row in report.status) for report in reports}
    assert not [(one, other) for one, other in combinations(nodes, 2) if _clash(one, other)]


def test_a_stop_from_another_page_spends_the_held_stick_and_that_page_may_reset(ready):
    a, b, probe = ready.a, ready.b, ready.probe
    twists = turn_the_robot(ready)
    b.tap("#estop")
    for phone in (a, b):
        phone.until_text("#cure", "press Reset. The robot then lowers its body")
        assert phone.text("#mode") == "stopped"
    a.page.locator("#turn:not(.held)").wait_for()
    b.tap("#sit")
    b.until_text("#notice", "sit was refused")
    assert "sit was refused" not in a.text("#notice")
    probe.set("servos", "without_leg", "none")
    probe.until(lambda: twists[-1] == Twist(), "the stop")
    twists.clear()
    b.tap("#reset")
    a.until_text("#cause", "lowers its body")
    a.until_text("#mode", "standing")  # with the first finger still down
    probe.until_mode("standing")
    assert not [twist for twist in twists if twist != Twist()]


def test_a_key_that_was_refused_does_nothing_when_the_other_page_has_gone(ready):
    a, b, probe = ready.a, ready.b, ready.probe
    twists = turn_the_robot(ready)
    b.page.keyboard.down("w")
    b.until_text("#notice", "Another page is driving")
    a.hide()  # which frees the helm at once
    a.until_text("#notice", "hidden or left. Press again")
    b.until_text("#mode", "standing")
    probe.until(lambda: twists[-1] == Twist(), "the stop")
    assert b.text("#driver") == ""
    assert not [twist for twist in twists if twist.linear.x]
    b.page.keyboard.up("w")


def test_a_reload_says_why_the_robot_stopped_and_keeps_the_speed(ready):
    a = ready.a
    a.tap(GAIT)
    a.page.locator("#speed").fill("0.2")
    a.steer_until(says(a, "#driver", "You are driving"), **TURN)
    a.page.reload()
    a.until_text("#notice", "reloaded. Press again")
    assert a.page.input_value("#speed") == "0.2"
    a.rest()
    a.tap(GAIT)
    a.page.locator("#speed").fill("0.5")


def test_quick_presses_of_g_all_count_and_each_gait_has_its_own_speed(ready):
    a, poses = ready.a, ready.probe.collect(Pose, "body_pose")
    ready.probe.set("servos", "without_leg", "none")
    a.tap(GAIT)
    for key in "gggt":
        a.page.keyboard.press(key)
    a.until_text("#gaits [aria-pressed=true]", "blind tread")
    a.until_text("#speed-value", "0.02 m/s")
    ready.probe.until(lambda: poses and poses[-1].position.z > 0, "a higher body")
    a.page.keyboard.press("0")
    a.tap("[value=tripod]")
    a.until_text("#speed-value", "0.16 m/s")
    a.tap("[value=level]")
    a.until_text("#postures [aria-pressed=true]", "level")
    a.tap("[value=auto]")
    a.until_text("#postures [aria-pressed=true]", "auto")


def test_a_sequence_plays(ready):
    a = ready.a
    a.tap("[aria-controls=body-panel]")
    a.page.locator("#sequences [value=bow]").scroll_into_view_if_needed()
    a.tap("#sequences [value=bow]")
    a.until_text("#notice", "Playing")
    ready.probe.first(Odometry, "sim/truth", lambda at: abs(at.pose.pose.orientation.y) > 0.02)
    a.steer_until(says(a, "#notice", "play bow"), **TURN)


def test_a_tap_on_the_map_sends_the_robot_there_while_the_deadman_is_held(ready):
    a, probe = ready.a, ready.probe
    a.tap("#show-map")
    wait_until(lambda: a.page.evaluate("Boolean(gauges.plan.frame)"), "the map")
    start = place(probe)
    a.tap("#map", up=0.1)
    a.until_text("#go", re.compile(r"\d m"))
    distance = float(a.text("#go small").split()[0])
    assert abs(place(probe) - start) < 0.01
    a.steer_until(lambda: abs(place(probe) - start) > 0.02, go=(0, 0))
    a.lift("#go")
    a.until_text("#mode", "standing")
    assert abs(place(probe) - start) < distance - 0.03
    a.steer_until(says(a, "#go", "tap the map"), go=(0, 0))  # the goal goes when it is reached
    went = place(probe) - start  # ahead, which the tests before have turned a little
    assert abs(went) == pytest.approx(distance, abs=0.04) and abs(went.imag) < went.real / 2
    assert "arrived" not in ready.b.text("#notice")


def test_at_a_drop_a_banner_says_what_the_robot_does_and_the_map_shows_the_void(ready):
    a = ready.a
    ready.probe.set("gait", "gait", "adaptive")
    a.steer_until(says(a, "#cause", "a drop"), **AHEAD)
    assert "pull the stick back" in a.text("#cure")
    assert a.shows_whole("#cause") and a.shows_whole("#cure")
    a.tap("#show-map")
    wait_until(lambda: a.pixels("#map", (15, 23, 42)) > 50, "a black hole")


def test_a_cut_link_is_told_over_a_panel_and_the_stop_stays_owed(graph):
    a, probe = graph.a, graph.probe
    a.rest()
    a.tap(HEALTH)
    with frozen(graph.program.node("cockpit")):
        a.until_text("#cause", "cannot stop the robot")
        a.tap("#estop")
        a.until_text("#owed", "STOP has not reached the robot")
        assert a.shows_whole("#cause") and a.shows_whole("#owed")
        assert "no signal" in a.text("#estop")
    probe.until(lambda: probe.modes[-1] in ("stopped", "fault"), "the stop")
    a.until_text("#cure", "press Reset")
    assert a.text("#owed") == ""


def test_a_frozen_program_is_no_signal_and_a_limp_robot_is_not_driven(graph):
    a, probe = graph.a, graph.probe
    a.rest()
    probe.until(lambda: probe.call("reset").success and probe.call("sit").success, "a sit")
    with frozen(psutil.Process(graph.program.process.pid)):
        a.until_text("#cause", "servos node does not answer")
        assert (a.text("#mode"), a.text("#cure")) == ("no signal", "Cut the power.")
    a.until_text("#cure", "Close other programs. Then press Reset.")
    probe.until(lambda: probe.call("reset").success and probe.call("sit").success, "a sit")
    a.until_text("#mode", "limp")
    a.hold("#walk", up=0.4)
    a.until_text("#notice", "Press Stand first")
    assert a.text("#driver") == "Press Stand to begin"
