"""`hexapod run` with a laden PhantomX, behind a USB2AX v04 that has only just been plugged in."""

import time

from ros_harness import HEXAPOD, Probe, Program, bench_on_ptys


def test_it_stands_walks_outlasts_a_replug_and_sits_with_no_servo_strained(phantomx, domain):
    with bench_on_ptys(phantomx, payload=1.5) as bench, Probe(domain) as probe:
        world, line = bench.world, bench.lines["servos"]
        assert line.emulator.firmware == 4

        def until_cool():
            began = time.monotonic()
            probe.until(lambda: time.monotonic() > began + 1.0, "the robot to settle")
            probe.until(lambda: world.motors.currents.max() < 0.3, "the servos to rest")

        def walk(metres):
            goal = world.truth().position[0] + metres
            with probe.walking(vx=0.1):
                probe.until(lambda: world.truth().position[0] > goal, f"{metres} m of walking")
            assert not line.emulator.hung

        command = *HEXAPOD, "run", "--one-process", "--web", "--servo-port", bench.paths.servos
        with Program(domain, *command) as program:
            probe.until_mode("limp")
            program.node("cockpit").kill()  # the only other process, and the robot needs none
            probe.stand()
            until_cool()
            walk(0.15)
            probe.until_mode("standing")
            until_cool()
            assert probe.modes == ["limp", "rising", "standing", "walking", "standing"]
            line.unplug()
            probe.until_mode("fault")
            line.plug()
            probe.reset()
            probe.until_mode("standing")
            walk(0.1)
            probe.until_mode("standing")
            assert probe.call("sit").success
            probe.until_mode("limp")
            assert probe.modes[-4:] == ["walking", "standing", "sitting", "limp"]
            assert line.emulator.chain.temperatures.max() < 35
