"""The `sim/*` topics: what really happens in the simulator, for reports and tests."""

from std_msgs.msg import String

from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.odometry import OdometryOutbox
from hexapod_control.nodes.messages.wires import NumbersOutbox, Outbox
from hexapod_control.sim.trials.referee import Onlooker
from hexapod_control.sim.trials.testimony import motion_of, outcome_text, state_of, terrain_text
from hexapod_control.sim.world import World


class SimulatedTruth:
    """`terrain` is the name that `world` was made from."""

    def __init__(self, node: RobotNode, world: World, terrain: str) -> None:
        self._node, self._world, self._onlooker = node, world, Onlooker(world.terrain)
        self._motion = OdometryOutbox(node, topics.TRUTH, "world")
        self._state = NumbersOutbox(node, topics.TRUE_STATE, list(state_of(world, world.truth())))
        self._outcome = Outbox(node, topics.OUTCOME)
        Outbox(node, topics.TERRAIN).publish(String(data=terrain_text(terrain, world.terrain)))
        self._send_outcome()

    def send(self) -> None:
        """Publish the present instant. Call it from the thread that steps the world."""
        truth, stamp = self._world.truth(), self._node.stamp()
        self._motion.send(stamp, motion_of(truth))
        if self._state.wanted:
            self._state.send(stamp, list(state_of(self._world, truth).values()))
        if self._onlooker.see(truth, self._node.mode.is_up):
            self._send_outcome()

    def _send_outcome(self) -> None:
        self._outcome.publish(String(data=outcome_text(self._onlooker.verdict)))
