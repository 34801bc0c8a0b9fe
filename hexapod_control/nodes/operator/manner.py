"""The gait node's live parameters that say how to walk, beside the gait itself."""

from functools import partial

from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.safety.commands import CommandLatch
from hexapod_control.tasks.desk import SLOWEST_SPEED, USUAL_SPEED
from hexapod_control.tasks.stances import check_stance

_HIGHEST_STEP = 0.5  # m, as in a robot file; the legs' reach is checked too


class Manner:
    """`stance`, `step_height` and `walk_speed`. The first two must suit each other."""

    def __init__(self, node: RobotNode) -> None:
        self._node = node
        self._is_declared = False
        self.first_stance: str = node.option("stance", check=self._check_stance, live=True)
        about = "Metres that a timed gait lifts its feet; 0 is the stance's lift"
        declare, top = partial(node.parameters.declare, live=True), node.robot.gait.max_speed
        declare("step_height", 0.0, about, (0.0, _HIGHEST_STEP), self._check_height)
        declare("walk_speed", USUAL_SPEED * top, "Of walk_to (m/s)", (SLOWEST_SPEED * top, top))
        self._is_declared, self._given = True, self._values()

    def give(self, latch: CommandLatch) -> bool:
        """Pass the values on, and say whether any has changed."""
        before, self._given = self._given, self._values()
        stance, step_height, latch.desk.speed = self._given
        latch.select_stance(stance, step_height)
        return before != self._given

    def _values(self) -> tuple[str, float, float]:
        values = self._node.parameters
        return values["stance"], values["step_height"], values["walk_speed"]

    def _check_stance(self, stance: str) -> None:
        if self._is_declared:
            step_height = float(self._node.get_parameter("step_height").value)
            check_stance(self._node.robot, self.first_stance, stance, step_height)

    def _check_height(self, step_height: float) -> None:
        stance = self._node.get_parameter("stance").value
        check_stance(self._node.robot, self.first_stance, stance, step_height)
