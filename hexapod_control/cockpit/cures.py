"""What to do about a warning. Most rows of `diagnostics` say so themselves; these do not."""

from hexapod_control.status import Status

# The row's name, some words of its message, and the cure. The first that fits is taken.
_CURES = (
    ("mode", "cut the power", "Switch the servos off now, with a hand under the body."),
    ("mode", "tipped over", "Put it upright, then press Reset."),
    ("mode", "picked up", "Put it down, then press Reset."),
    ("mode", "find no ground", "Lift it on to firm, level ground, then press Reset."),
    ("mode", "stopped: ", "When it is safe, press Reset."),
    ("mode", "fault: ", "Remove the cause, then press Reset."),
    ("legs", "", "Bring the body pose back towards the centre, or walk slower."),
    ("timing", "cannot keep up", "Close other programs, or start with --one-process."),
    ("posture", "fell back", "It returns by itself once the sensor or the bus is well again."),
    ("imu", "posture mode left", "Check the IMU's cable and mounting, then run hexapod doctor."),
    ("foot forces", "posture mode left", "Check the sensors' cables, then run hexapod doctor."),
    ("servo errors", "", "Sit down, and check those servos with hexapod doctor."),
    ("servo current", "stalled", "Sit down, and free the leg or take some weight off."),
    ("commands", "a velocity", "Correct the program that sends cmd_vel."),
    ("commands", "a body pose", "Correct the program that sends body_pose."),
)


def cure_for(status: Status) -> str:
    """A sentence to show below the row's own message, or nothing."""
    fitting = (
        cure for name, words, cure in _CURES if name == status.name and words in status.message
    )
    return next(fitting, "")
