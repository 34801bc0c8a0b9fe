import os
import re
import shlex
import shutil
import signal
import subprocess
import termios
import time

import psutil
import pytest
from ros_harness import HEXAPOD, Probe, Program, Terminal, bench_on_ptys, wait_until

CTRL_C, CTRL_Z = "\x03", "\x1a"
NO_HOME = dict.fromkeys(("HOME", "ROS_HOME", "ROS_LOG_DIR"), "")  # as for a system service


def test_the_demo_walks_three_ways_on_udp_and_reports_the_truth(domain):
    with Program(domain, *HEXAPOD, "sim", "--demo", "--web", environment=NO_HOME) as program:
        wait_until(lambda: "walking" in program.output, "the walk")
        mapped = [mapping.path for child in program.children for mapping in child.memory_maps()]
        assert not [path for path in mapped if path.startswith("/dev/shm/fast")]
        bound = {udp.laddr.ip for child in program.children for udp in child.net_connections("udp")}
        assert bound - {"239.255.0.1"} == {"127.0.0.1"}  # the other is heard on loopback only
        assert program.wait() == 0
        output = program.output
    assert output.count("only this machine can drive it") == 1
    assert output.count("The cockpit is at http://127.0.0.1:") == 1
    assert re.search(r"walking +sideways +x ", output)
    shares = dict(re.findall(r"(\w+) +-?[\d.]+ \w+/s +of [\d.]+ asked \((-?\d+)%\)", output))
    assert list(shares) == ["forward", "sideways", "round"]
    least = 50 if "cannot keep up with the tick" in output else 85  # late ticks make a slow walk
    assert all(least <= int(share) <= 110 for share in shares.values()), shares


def test_keys_command_it_and_the_terminal_is_given_back(domain):
    with Terminal() as terminal, Probe(domain) as probe:
        before = terminal.settings
        with Program(domain, *HEXAPOD, "sim", "--sensors", "none", **terminal.streams) as program:
            probe.until(lambda: probe.modes and terminal.shows("u stand up"), "the key chart")
            terminal.type("u")
            probe.until(lambda: terminal.shows("rising   tripod"), "the status line")
            terminal.type(CTRL_C)
            probe.until(lambda: terminal.shows() and program.process.poll() is not None, "the exit")
            assert program.wait() == 0
        assert "sitting" in probe.modes
        assert terminal.settings == before


def test_ctrl_z_never_suspends_it_with_torque_and_keys_work_after_fg(domain, phantomx):
    def takes_keys():
        return os.tcgetpgrp(terminal.ours) != shell.process.pid and terminal.takes_keys

    def suspended():
        has_torque = bench.world.motors.torque_limit.any()
        stopped = [child.status() == psutil.STATUS_STOPPED for child in shell.children]
        assert not (any(stopped) and has_torque and bench.world.motors.torque_limit.any())
        return all(stopped)

    bash = "bash", "-c", "exec bash --norc -i 2>&1"
    with (
        Terminal() as terminal,
        Program(domain, *bash, environment={"HISTFILE": ""}, **terminal.streams) as shell,
        bench_on_ptys(phantomx) as bench,
        Probe(domain) as probe,
    ):
        probe.node.create_timer(0.1, terminal.shows)
        command = shlex.join([*HEXAPOD, "run", "--servo-port", bench.paths.servos])
        try:
            terminal.type(f"{command} &\n")
            probe.stand(until="rising")
            terminal.type("fg\n")
            probe.until(takes_keys, "the terminal to be taken")
            terminal.type(CTRL_Z)
            probe.until(suspended, "the suspension")
            probe.until_mode("limp")
            assert probe.modes[-2] == "sitting"

            terminal.type("fg\n")
            probe.until(takes_keys, "the terminal to be taken again")
            probe.until(lambda: probe.call("stand").success, "stand to be granted")
            probe.until_mode("rising")
            terminal.type(" ")
            probe.until_mode("stopped")
            terminal.type(CTRL_Z)
            probe.until(lambda: terminal.shows("Ctrl-Z is ignored in mode stopped"), "the refusal")
            # Every process must have seen the Ctrl-Z, or the reset would let one obey it.
            probe.status("mode", 1)
            probe.status("mode", 1)
            assert not suspended()
            terminal.type("r")
            probe.until_mode("standing")

            termios.tcflow(terminal.theirs, termios.TCOOFF)  # Ctrl-S, in the gait's process
            start = bench.world.truth().position[1]
            key = probe.node.create_timer(0.1, lambda: terminal.type("a"))
            probe.until(lambda: bench.world.truth().position[1] > start + 0.05, "a step left")
            key.cancel()
            termios.tcflow(terminal.theirs, termios.TCOON)

            shell.node("console").kill()
            probe.until(lambda: not terminal.takes_keys, "the terminal to be mended")
            # The Ctrl-Z that was refused has not ended the launcher's watch.
            shell.node("servos").kill()
            began = time.monotonic()
            probe.until(lambda: terminal.shows("torque may still be on"), "the alarm")
            assert time.monotonic() - began < 7.0
        finally:
            for child in shell.children:
                child.kill()
            shell.process.send_signal(signal.SIGHUP)


@pytest.mark.skipif(
    not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="apt install xvfb xdotool"
)
def test_the_viewers_window_drives_as_the_terminal_does(domain):
    command = *HEXAPOD, "sim", "--viewer", "--one-process", "--sensors", "none"
    with Program(domain, "Xvfb", "-displayfd", 1, "-screen", 0, "640x480x24") as server:
        number = wait_until(lambda: re.search(r"(?m)^(\d+)$", server.output), "a display")[1]
        display = {"DISPLAY": f":{number}", "WAYLAND_DISPLAY": "", "XDG_SESSION_TYPE": "x11"}

        def xdotool(words):
            subprocess.run(["xdotool", *words.split()], env=os.environ | display, check=True)

        with Program(domain, *command, environment=display), Probe(domain) as probe:
            probe.until_mode("limp")
            xdotool("search --name hexapod windowfocus --sync key u")
            probe.until_mode("standing")
            start = probe.truth().position.x
            xdotool("keydown w")
            probe.until(lambda: probe.truth().position.x > start + 0.15, "some steps forward")
            xdotool("keyup w key space")
            probe.until_mode("stopped")
