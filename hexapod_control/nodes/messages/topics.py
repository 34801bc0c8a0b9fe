"""Every topic of the graph, with its type and quality of service. Names are relative."""

from dataclasses import dataclass, replace
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from geometry_msgs.msg import (
    Pose,
    PoseStamped,
    TransformStamped,
    Twist,
    TwistStamped,
    WrenchStamped,
)
from nav_msgs.msg import Odometry
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import BatteryState, Imu, JointState, Joy, PointCloud2
from std_msgs.msg import Bool, Empty, String
from visualization_msgs.msg import MarkerArray

from hexapod_control.analysis.rosbag import simulation
from hexapod_control.analysis.rosbag.ground_cloud import GROUND_TOPIC
from hexapod_control.analysis.rosbag.provenance import PARAMETERS_TOPIC, REMAPPED_TOPIC, SETUP_TOPIC
from hexapod_control.analysis.rosbag.seen_cloud import SEEN_TOPIC
from hexapod_control.control.channels import TICK_TOPICS
from hexapod_control.ground import pictures
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import Progress

try:
    from tf2_msgs.msg import TFMessage
except ImportError:  # The ROS 2 wheels lack it.
    TFMessage = None

_TICK_HISTORY = 300  # so that a recorder that stalls for some seconds loses no tick


@dataclass(frozen=True)
class Topic:
    """A topic. Publishers are always reliable, which suits every kind of subscriber."""

    name: str
    kind: Any
    latched: bool = False
    lossy: bool = False
    """Only the newest message matters, so we subscribe best-effort, which suits every publisher."""
    history: int = 10
    """Messages that the publisher can send again to a reliable reader that has missed them."""

    @property
    def type_name(self) -> str:
        """Such as `sensor_msgs/msg/Imu`."""
        return f"{self.kind.__module__.partition('.')[0]}/msg/{self.kind.__name__}"

    @property
    def complete(self) -> "Topic":
        """The same topic for a reader that must have every message, such as the recorder."""
        return replace(self, lossy=False)

    def offered(self) -> QoSProfile:
        """The publisher's profile."""
        return self._profile(1 if self.latched else self.history, ReliabilityPolicy.RELIABLE)

    def requested(self, depth: int) -> QoSProfile:
        """The profile of a subscription that queues `depth` messages."""
        lossy = ReliabilityPolicy.BEST_EFFORT
        return self._profile(depth, lossy if self.lossy else ReliabilityPolicy.RELIABLE)

    def _profile(self, depth: int, reliability: ReliabilityPolicy) -> QoSProfile:
        durability = DurabilityPolicy.TRANSIENT_LOCAL if self.latched else DurabilityPolicy.VOLATILE
        return QoSProfile(depth=depth, reliability=reliability, durability=durability)


CMD_VEL_STAMPED = Topic("cmd_vel_stamped", TwistStamped, lossy=True)
BODY_POSE = Topic("body_pose", Pose)
WALK_TO = Topic("walk_to", PoseStamped)
MOVE_FOOT = Topic("move_foot", TransformStamped)
PLAY = Topic("play", String)
KEEP_ALIVE = Topic("keep_alive", Empty, lossy=True)
CANCEL = Topic("cancel", Empty)
TASK = Topic("task", DiagnosticStatus, latched=True)
SEQUENCES = Topic("sequences", String, latched=True)
JOY = Topic("joy", Joy, lossy=True)
PAD_VELOCITY = Topic("teleop/cmd_vel", Twist, lossy=True)
PAD_POSE = Topic("teleop/body_pose", Pose, lossy=True)
DEADMAN = Topic("teleop/deadman", Bool)
COCKPIT = Topic("teleop/cockpit", String, latched=True)  # its pages: closed, watched or driven
IMU = Topic("imu/data", Imu, lossy=True)
FOOT_FORCES = tuple(Topic(f"foot_forces/{leg}", WrenchStamped, lossy=True) for leg in LEG_NAMES)
FOOT_CONTACTS = tuple(Topic(f"foot_contacts/{leg}", Bool, lossy=True) for leg in LEG_NAMES)
JOINT_STATES = Topic("joint_states", JointState)
JOINT_COMMANDS = Topic("joint_commands", JointState, lossy=True, history=_TICK_HISTORY)
BATTERY = Topic("battery_state", BatteryState)
SUPPORT = Topic("support_levels", JointState)
ODOMETRY = Topic("odom", Odometry)
TF = Topic("/tf", TFMessage) if TFMessage else None
STATIC_TF = Topic("/tf_static", TFMessage, latched=True) if TFMessage else None
DESCRIPTION = Topic("robot_description", String, latched=True)
GROUND = Topic(GROUND_TOPIC, PointCloud2, latched=True)
PICTURES = tuple(Topic(name, PointCloud2) for name in pictures.PICTURES)
SIGHTINGS = Topic("sight/records", PointCloud2, lossy=True)
MARKERS = Topic("markers", MarkerArray)
MODE = Topic("mode", String, latched=True)
GAIT = Topic("gait", String, latched=True)
LEGS_OUT = Topic("legs_out", String, latched=True)
DIAGNOSTICS = Topic("diagnostics", DiagnosticArray)
TRUTH = Topic(simulation.TRUTH_TOPIC, Odometry)
TRUE_STATE = Topic(simulation.STATE_TOPIC, JointState)
TERRAIN = Topic(simulation.TERRAIN_TOPIC, String, latched=True)
OUTCOME = Topic(simulation.OUTCOME_TOPIC, String, latched=True)
CLOCK = Topic("/clock", Clock)

# A tick that the network loses is better skipped: waiting for its repair would hold up the next.
SIGNALS = {
    kind: Topic(name, JointState, lossy=True, history=_TICK_HISTORY)
    for kind, name in TICK_TOPICS.items()
} | {Progress: Topic(TICK_TOPICS[Progress], JointState, latched=True)}
SEEN = Topic(SEEN_TOPIC, PointCloud2, history=_TICK_HISTORY)
PARAMETERS = Topic(PARAMETERS_TOPIC, String, latched=True)
SETUP = Topic(SETUP_TOPIC, String, latched=True)
TIMING = Topic("tick/timing", JointState)
REMAPPED = Topic(REMAPPED_TOPIC, String, latched=True)
RESETS = Topic("tick/reset", Empty)
READY = Topic("tick/ready", String, latched=True)

REQUESTS = (WALK_TO, MOVE_FOOT, PLAY, KEEP_ALIVE, CANCEL)
OPERATOR = (CMD_VEL_STAMPED, BODY_POSE, JOY, PAD_VELOCITY, PAD_POSE, DEADMAN, *REQUESTS)
SIMULATOR = (TRUTH, TRUE_STATE, TERRAIN, OUTCOME)
DRIVERS = (JOINT_STATES, BATTERY, IMU, *FOOT_FORCES, *FOOT_CONTACTS, MODE, LEGS_OUT, *SIMULATOR)
RESULTS = (GAIT, TASK, GROUND, SUPPORT, ODOMETRY, DIAGNOSTICS, TIMING, *([TF] if TF else []))
MODEL = (DESCRIPTION, *([STATIC_TF] if STATIC_TF else []))


def cmd_vel(stamped: bool) -> Topic:
    """`cmd_vel`, whose type is the user's choice."""
    return Topic("cmd_vel", TwistStamped if stamped else Twist, lossy=True)
