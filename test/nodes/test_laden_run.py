"""`hexapod run` with a laden PhantomX, through the real drivers on pseudo-terminals."""

import time

from ros_harness import HEXAPOD, Probe, Program, bench_on_ptys


def test_it_stands_walks_and_sits_with_no_servo_strained(phantomx, domain):
    with bench_on_ptys(phantomx, payload=1.5) as bench, Probe(domain) as probe:
        world = bench.world

        def until_cool():
            began = time.monotonic()
            probe.until(lambda: time.monotonic() > began + 1.0, "the robot to settle")
            probe.until(lambda: world.motors.currents.max() < 0.3, "the servos to rest")

        with Program(domain, *HEXAPOD, "run", "--one-process", "--servo-port", bench.paths.servos):
            probe.until_mode("limp")
            probe.stand()
            until_cool()
            with probe.walking(vx=0.1):
                probe.until(lambda: world.truth().position[0] > 0.15, "15 cm of walking")
            probe.until_mode("standing")
            until_cool()
            assert probe.call("sit").success
            probe.until_mode("limp")
            expected = ["limp", "rising", "standing", "walking", "standing", "sitting", "limp"]
            assert probe.modes == expected
            assert bench.lines["servos"].emulator.chain.temperatures.max() < 35
