"""Points to and from the frame of a pose: x, y, z in metres, then roll, pitch and yaw."""

from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.signals import Floats


def seen_from(pose: Floats, points: Floats) -> Floats:
    """Points as a body in this pose sees them."""
    return (points - pose[:3]) @ rotation_matrix(*pose[3:].tolist())


def placed_by(pose: Floats, points: Floats) -> Floats:
    """Where the points of a body in this pose lie: the reverse of `seen_from`."""
    return points @ rotation_matrix(*pose[3:].tolist()).T + pose[:3]
