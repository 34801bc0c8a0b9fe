"""What somebody else's drivers would publish of the simulated robot's sensors."""

from sensor_msgs.msg import Imu
from std_msgs.msg import Bool

from hexapod_control.analysis.rosbag.filling import set_imu
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.simulated_sight import SimulatedEye
from hexapod_control.nodes.messages.wires import Outbox, set_stamp
from hexapod_control.sim.wiring.bench import Bench

_PERIOD = 0.01  # s
_MOST_BEHIND = 50_000_000  # ns


class OutsideSensors:
    """Publishes those that the bench has."""

    def __init__(self, node: RobotNode, bench: Bench) -> None:
        self._bench, self._began = bench, node.stamp()
        self._stamp = node.stamp
        self._frame = node.frame("base_link")
        if bench.raw_imu:
            self._imu = Outbox(node, topics.IMU)
            node.every(_PERIOD, self._send_imu)
        if bench.feet and bench.feet.spec.driver == "topics":
            self._feet = [Outbox(node, topic) for topic in topics.FOOT_CONTACTS]
            node.every(_PERIOD, self._send_feet)
        self._eyes = [SimulatedEye(node, name, eye) for name, eye in bench.eyes.items()]
        if self._eyes:
            node.every(_PERIOD, self._send_sight)

    def _send_sight(self) -> None:
        # Frames are placed by their stamps, so these follow the clock as closely as they can.
        began = self._stamp() - round(self._bench.time * 1e9)
        for eye in self._eyes:
            eye.send(began)

    def _send_imu(self) -> None:
        assert self._bench.raw_imu is not None
        # A world that a slow computer has held up is behind the clock, but its samples are new.
        self._began = max(self._began, self._stamp() - round(self._bench.time * 1e9) - _MOST_BEHIND)
        for sample in self._bench.raw_imu.take():
            imu = Imu()
            set_stamp(imu, self._began + round(sample.time * 1e9))
            imu.header.frame_id = self._frame
            set_imu(imu, None, sample.rate, sample.acceleration)
            self._imu.publish(imu)

    def _send_feet(self) -> None:
        assert self._bench.feet is not None
        for outbox, touching in zip(self._feet, self._bench.feet.touching(), strict=True):
            outbox.publish(Bool(data=touching))
