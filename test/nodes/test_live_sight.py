from ros_harness import HEXAPOD, Probe, Program
from sensor_msgs.msg import LaserScan, PointCloud2

from hexapod_control.analysis.replay.comparison import replay_bag
from hexapod_control.analysis.rosbag.reader import BagReader


def test_a_wall_seen_over_topics_reaches_nav2_and_the_bag(domain, tmp_path):
    bag, robot = tmp_path / "bag", ("--robot", "phantomx_camera", "--sensors", "none")
    command = *HEXAPOD, "sim", *robot, "--terrain", "wall", "--one-process"
    with Probe(domain) as probe, Program(domain, *command, "--record", bag, "/scan") as graph:
        with probe.repeating("scan", LaserScan()):
            probe.stand()
            probe.first(PointCloud2, "sight/obstacles", lambda cloud: cloud.width > 10)
        graph.interrupt()
        graph.wait()
    with BagReader(bag) as reader:
        assert "scan" in reader.topics and not any("camera" in name for name in reader.topics)
    replay = replay_bag(bag)
    assert (replay.max_command_error_rad, replay.approximate) == (0.0, False), replay.notes
