import contextlib
import os
import re
import termios

from ros_harness import HEXAPOD, Probe, Program, wait_until


def test_the_demo_walks_three_ways_on_udp_and_reports_the_truth(domain):
    with Program(domain, *HEXAPOD, "sim", "--demo") as program:
        wait_until(lambda: "walking" in program.output, "the walk")
        mapped = [mapping.path for child in program.children for mapping in child.memory_maps()]
        assert not [path for path in mapped if re.match(r"/dev/shm/fast\w+_port", path)]
        assert program.wait() == 0
        output = program.output
    assert re.search(r"walking +sideways +x ", output)
    shares = dict(re.findall(r"(\w+) +-?[\d.]+ \w+/s +of [\d.]+ asked \((-?\d+)%\)", output))
    assert list(shares) == ["forward", "sideways", "round"]
    # Only the direction is judged here: on a busy computer the world runs slow.
    assert all(10 < int(share) < 130 for share in shares.values())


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
