from ros_harness import HEXAPOD, Probe, Program

# isort: split
from sensor_msgs.msg import BatteryState, JointState


def test_hobby_robots_walk_by_their_switches_and_a_raw_imu(domain):
    sim = *HEXAPOD, "sim", "--one-process", "--sensors", "touch,raw_imu", "--gait", "adaptive"
    with (
        Program(domain, *sim, "--namespace", "pi", "--robot", "freenove"),
        Program(domain, *sim, "--namespace", "pet", "--robot", "makeyourpet"),
        Probe(domain, "pi") as freenove,
        Probe(domain, "pet") as makeyourpet,
    ):
        for probe in (freenove, makeyourpet):
            assert probe.call("stand").success
        for probe in (freenove, makeyourpet):
            probe.until_mode("standing")
            # With two robots on a busy computer, some ticks rightly leave a late IMU out.
            sensors = probe.first(
                JointState, "tick/sensors", lambda tick: tick.position[tick.name.index("imu_ok")]
            )
            values = dict(zip(sensors.name, sensors.position, strict=True))
            assert all(value for name, value in values.items() if name.startswith("touch_ok"))
            assert sum(value for name, value in values.items() if name.startswith("touching")) >= 3
            start = probe.truth().position.x
            with probe.walking(vx=0.05):
                probe.until(lambda p=probe, x=start: p.truth().position.x > x + 0.05, "a walk")
        assert 6.4 < makeyourpet.first(BatteryState, "battery_state").voltage < 8.4
