import contextlib
import os
import re
import shlex
import shutil
import signal
import subprocess
import termios

import psutil
import pytest
from ros_harness import HEXAPOD, Probe, Program, bench_on_ptys, wait_until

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


def test_keys_drive_it_and_the_terminal_is_given_back(domain):
    ours, theirs = os.openpty()
    os.set_blocking(ours, False)
    before, screen = termios.tcgetattr(theirs), bytearray()

    def shows(text):
        with contextlib.suppress(BlockingIOError):
            screen.extend(os.read(ours, 65536))
        return text.encode() in screen

    def take_the_terminal():
        os.close(os.open(os.ttyname(theirs), os.O_RDWR))

    command = *HEXAPOD, "sim", "--one-process", "--sensors", "none"
    streams = {"stdin": theirs, "stdout": theirs, "preexec_fn": take_the_terminal}
    with Program(domain, *command, **streams) as program, Probe(domain) as probe:
        probe.until(lambda: shows("u stand up"), "the key chart")
        os.write(ours, b"u")
        probe.until(lambda: shows("standing tripod"), "the status line")
        termios.tcflow(theirs, termios.TCOOFF)  # Ctrl-S, in the process that has the tick
        start = probe.truth().position.y
        key = probe.node.create_timer(0.1, lambda: os.write(ours, b"a"))
        probe.until(lambda: shows("") and probe.truth().position.y > start + 0.05, "a step left")
        key.cancel()
        termios.tcflow(theirs, termios.TCOON)
        os.write(ours, b"\x03")
        probe.until(lambda: shows("") and program.process.poll() is not None, "the exit")
        assert program.wait() == 0
        assert "sitting" in probe.modes
    assert termios.tcgetattr(theirs) == before
    os.close(ours)
    os.close(theirs)


def test_ctrl_z_never_suspends_it_with_torque_and_keys_work_after_fg(domain, phantomx):
    ours, theirs = os.openpty()
    os.set_blocking(ours, False)

    shown = bytearray()

    def drain():
        with contextlib.suppress(BlockingIOError):
            shown.extend(os.read(ours, 65536))

    def take_the_terminal():
        os.dup2(theirs, 2)
        os.close(os.open(os.ttyname(theirs), os.O_RDWR))

    def takes_keys():
        foreground = os.tcgetpgrp(ours) != shell.process.pid
        return foreground and not termios.tcgetattr(ours)[3] & termios.ICANON

    def suspended():
        has_torque = bench.world.motors.torque_limit.any()
        stopped = [child.status() == psutil.STATUS_STOPPED for child in shell.children]
        assert not (any(stopped) and has_torque and bench.world.motors.torque_limit.any())
        return all(stopped)

    streams = {"stdin": theirs, "stdout": theirs, "preexec_fn": take_the_terminal}
    bash = Program(domain, "bash", "--norc", "-i", environment={"HISTFILE": ""}, **streams)
    with bash as shell, bench_on_ptys(phantomx) as bench, Probe(domain) as probe:
        probe.node.create_timer(0.05, drain)
        command = shlex.join([*HEXAPOD, "run", "--servo-port", bench.paths.servos])
        try:
            os.write(ours, f"{command} &\n".encode())
            probe.stand()
            os.write(ours, b"fg\n")
            probe.until(takes_keys, "the terminal to be taken")
            os.write(ours, b"\x1a")
            probe.until(suspended, "the suspension")
            probe.until_mode("limp")
            assert probe.modes[-2] == "sitting"

            os.write(ours, b"fg\n")
            probe.until(takes_keys, "the terminal to be taken again")
            probe.until(lambda: probe.call("stand").success, "stand to be granted")
            probe.until_mode("standing")
            os.write(ours, b" ")
            probe.until_mode("stopped")
            os.write(ours, b"\x1a")
            probe.until(lambda: b"Ctrl-Z is ignored in mode stopped" in shown, "the refusal")
            # Every process must have seen the Ctrl-Z, or the reset would let one obey it.
            probe.status("mode", 1)
            probe.status("mode", 1)
            assert not suspended()
            os.write(ours, b"r")
            probe.until_mode("standing")
        finally:
            for child in shell.children:
                child.kill()
            shell.process.send_signal(signal.SIGHUP)
    os.close(ours)
    os.close(theirs)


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
