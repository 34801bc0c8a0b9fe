"""A tick gets the newest samples, however far behind its executor is."""

import time

from rclpy.parameter import Parameter
from ros_harness import Probe, wait_until
from sensor_msgs.msg import Imu

from hexapod_control.nodes.base.stage_node import StageNode
from hexapod_control.nodes.messages.sensor_inboxes import SensorInboxes
from hexapod_control.signals import Reading


def test_a_queue_of_imu_samples_is_emptied_at_the_tick(domain):
    with Probe(domain) as probe:
        options = {"parameter_overrides": [Parameter("sensors", value="imu")]}
        node = StageNode("estimator", context=probe.node.context, **options)
        inboxes, publisher = SensorInboxes(node), probe.publisher(Imu, "imu/data")
        wait_until(publisher.get_subscription_count, "the subscription")
        for count in range(1, 21):
            imu = Imu()
            imu.orientation.w, imu.linear_acceleration.z = 1.0, 9.8
            imu.angular_velocity.z = count / 1000
            publisher.publish(imu)
        time.sleep(0.2)
        sensors = inboxes.take(Reading())
        node.destroy_node()
    assert sensors.imu_ok and sensors.rate[2] == 0.02
