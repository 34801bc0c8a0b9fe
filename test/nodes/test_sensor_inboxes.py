"""What a tick is given of the samples that came before it."""

import pytest
from ros_harness import Probe, wait_until

# isort: split
from geometry_msgs.msg import Vector3
from rclpy.parameter import Parameter
from sensor_msgs.msg import Imu

from hexapod_control.nodes.base.stage_node import StageNode
from hexapod_control.nodes.messages.sensor_inboxes import SensorInboxes
from hexapod_control.signals import Reading


def latched(domain, samples, **parameters):
    overrides = [Parameter(name, value=value) for name, value in parameters.items()]
    with Probe(domain) as probe:
        node = StageNode("estimator", context=probe.node.context, parameter_overrides=overrides)
        inboxes, publisher = SensorInboxes(node), probe.publisher(Imu, "imu/data")
        heard = probe.collect(Imu, "imu/data", len(samples))
        wait_until(lambda: publisher.get_subscription_count() == 2, "the subscriptions")
        for sample in samples:
            publisher.publish(sample)
        probe.until(lambda: len(heard) == len(samples), "the samples to arrive")
        sensors = inboxes.take(Reading())
        node.destroy_node()
    return sensors


def level_imu(frame="", **rates):
    imu = Imu(angular_velocity=Vector3(**rates))
    imu.header.frame_id, imu.orientation.w, imu.linear_acceleration.z = frame, 1.0, 9.8
    return imu


def test_a_queue_of_imu_samples_is_emptied_at_the_tick(domain):
    sensors = latched(domain, [level_imu(z=count / 1000) for count in range(1, 21)], sensors="imu")
    assert sensors.imu_ok and sensors.rate[2] == 0.02


def test_an_external_imu_is_turned_by_its_mounting(domain, tmp_path):
    file = tmp_path / "xsens.yaml"
    file.write_text(
        "format: 1\nextends: phantomx\nimu: {driver: external, mounting_deg: [0, 0, 90]}"
    )
    sensors = latched(domain, [level_imu("imu_link", x=0.1)], robot=str(file), sensors="imu")
    assert sensors.imu_ok and sensors.rate[:2] == pytest.approx([0, 0.1])
