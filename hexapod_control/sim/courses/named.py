"""The terrains that `--terrain` names, most of them from the theses' experiments."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import cos, pi, radians, sin, tan

import numpy as np

from hexapod_control.errors import OptionError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import Robot
from hexapod_control.sim.courses.files import names_a_file, read_relief
from hexapod_control.sim.terrain import Relief, Slab, Terrain
from hexapod_control.sim.terrain.rubble import strew

TERRAIN_CHOICES = (
    "flat, slope:DEG, stairs:CM, kerb:CM, blocks, blocks:SEED, rubble, rubble:SEED, foam, rocks,"
    " board, board:DEG_PER_S, ledge, ledge:DEG, ledge:any, gap:CM, table, wall,"
    " or a height-map image or a mesh as FILE:LxWxH in metres"
)

_WIDE = (-3.0, 3.0)
_BEHIND = -3.0
_SLOPE_LENGTH = 1.0
_STAIR_COUNT = 5
_STAIR_PITCH = radians(20)
_LEDGE_HEIGHT = 0.30
_WALL_HEIGHT = 0.5
_TABLE_TOP, _TABLE_THICKNESS, _TABLE_HEIGHT = (1.4, 1.0), 0.03, 0.75
_TABLE_TIME = 60.0
_PATCH_LENGTH, _RUBBLE_WIDTH = 1.0, 1.2
_FOAM_SINK = 0.01
_PROUD = 0.001  # m above the floor, so that a foot does not rest on both

# Tikam (2018), Table E.1: a row of digits is a row of blocks across the path, in centimetres.
_TIKAM_FIELD = (
    "3743645685",
    "3455455516",
    "6758445265",
    "4744336256",
    "7322346520",
    "4223622363",
    "7655334223",
    "0306484414",
    "5423273226",
    "5314562653",
)
_BLOCK_SIDE = 0.075
_BLOCKS_SUNK = 0.016

_ROCK_DEPTHS = (0.020, 0.0, 0.030, 0.060, 0.070, 0.045)  # below the highest, by leg
_BOARD_TILT = radians(11)
_BOARD_RATE = radians(10.5)
_BOARD_STEEPEST = radians(60)


def make_terrain(spec: str, robot: Robot) -> Terrain:
    """The terrain that `spec` names, laid out around this robot's feet."""
    feet = BodyKinematics(robot).stance_feet(robot.stances["normal"])
    # From the body's centre to well clear of its feet: the run-up, and the run-out.
    clear = float(np.abs(feet[:, 0]).max()) + 0.15
    all_round = float(np.hypot(feet[:, 0], feet[:, 1]).max()) + 0.15  # whichever way it faces
    if names_a_file(spec):
        return _course_over(read_relief(spec, clear), clear)
    match spec.split(":"):
        case ["flat"]:
            return Terrain()
        case ["slope", degrees]:
            return _slope(radians(_number(spec, degrees, -45, 45)), clear)
        case ["stairs", centimetres]:
            return _stairs(_number(spec, centimetres, 0.5, 30) / 100, clear)
        case ["kerb", centimetres]:
            return _kerb(_number(spec, centimetres, -30, 30) / 100, clear)
        case ["rubble", seed] if seed.isdecimal():
            return _rubble(int(seed), clear)
        case ["rubble"]:
            return _rubble(0, clear)
        case ["foam"]:
            return _foam(clear)
        case ["blocks"]:
            return _blocks([[int(digit) for digit in row] for row in _TIKAM_FIELD], clear)
        case ["blocks", seed] if seed.isdecimal():
            heights = np.random.default_rng(int(seed)).normal(4.0, 1.8, (10, 10))
            return _blocks(heights.round().clip(0, 8).tolist(), clear)
        case ["rocks"]:
            return _rocks(feet[:, :2].tolist(), robot.body.size)
        case ["board"]:
            return _board(_rocking, 4 * pi * _BOARD_TILT / _BOARD_RATE)
        case ["board", degrees_a_second]:
            rate = radians(_number(spec, degrees_a_second, 0.1, 20))
            duration = _BOARD_STEEPEST / rate
            return _board(lambda time: (0.0, -rate * min(time, duration)), duration)
        case ["ledge"]:
            return _ledge(0.0, clear)
        case ["ledge", "any"]:
            return replace(_ledge(0.0, all_round), any_heading=True)
        case ["ledge", degrees]:
            return _ledge(radians(_number(spec, degrees, -60, 60)), clear)
        case ["gap", centimetres]:
            return _gap(_number(spec, centimetres, 1, 50) / 100, clear)
        case ["table"]:
            return _table(all_round)
        case ["wall"]:
            face = Slab((clear, clear + 0.3), _WIDE, _WALL_HEIGHT, _WALL_HEIGHT)
            return Terrain((face,), wall=clear)
    raise OptionError(f"unknown terrain '{spec}'; choose one of {TERRAIN_CHOICES}")


def _number(spec: str, text: str, low: float, high: float) -> float:
    try:
        if low <= float(text) <= high:
            return float(text)
    except ValueError:
        pass
    raise OptionError(f"terrain '{spec}' needs a number from {low} to {high} after the colon")


def _course_over(relief: Relief, clear: float) -> Terrain:
    """The ground before it and beyond it is level with the lowest point of that end."""
    relief = replace(relief, heights=relief.heights - relief.heights[0].min())
    (near, far), last = relief.x, float(relief.heights[-1].min())
    floor = float(relief.heights.min()) - _PROUD
    across = min(_WIDE[0], relief.y[0]), max(_WIDE[1], relief.y[1])
    ends = ((_BEHIND, near), 0.0), ((far, far + 3.0), last)
    slabs = tuple(Slab(x, across, top, top - floor + 0.1) for x, top in ends)
    return Terrain(slabs, floor, far + clear - 0.1, relief=relief)


def _slope(incline: float, clear: float) -> Terrain:
    """The finish is a metre up the slope, which goes on for five more."""
    run = 6 * _SLOPE_LENGTH * cos(incline)
    ramp = Slab((clear, clear + run), _WIDE, 0.0, 0.2, incline)
    finish = clear + _SLOPE_LENGTH * cos(incline)
    if incline >= 0:
        return Terrain((ramp,), finish=finish)
    run_up = Slab((_BEHIND, clear), _WIDE, 0.0, 0.2)
    return Terrain((run_up, ramp), run * tan(incline), finish)


def _stairs(rise: float, clear: float) -> Terrain:
    """Up, over a landing that holds the whole robot, and down."""
    tread = rise / tan(_STAIR_PITCH)
    end = clear + 2 * (_STAIR_COUNT - 1) * tread + 2 * clear
    steps = tuple(
        Slab((clear + step * tread, end - step * tread), _WIDE, (step + 1) * rise, rise)
        for step in range(_STAIR_COUNT)
    )
    return Terrain(steps, finish=end + clear - 0.1)


def _ledge(heading: float, clear: float) -> Terrain:
    """A drop across +x, which the robot meets at an angle of `heading`."""
    top = Slab((_BEHIND, clear + 0.2), _WIDE, 0.0, _LEDGE_HEIGHT)
    return Terrain((top,), -_LEDGE_HEIGHT, heading=heading, drop=top.x[1], fallen_below=0.0)


def _kerb(rise: float, clear: float) -> Terrain:
    """One step up, or down if `rise` is negative."""
    upper = (clear, clear + 3.0) if rise >= 0 else (_BEHIND, clear)
    pavement = Slab(upper, _WIDE, max(rise, 0.0), abs(rise) + 0.1)
    return Terrain((pavement,), min(rise, 0.0), 2 * clear)


def _gap(width: float, clear: float) -> Terrain:
    """A ledge with more ground beyond it. To cross is as good as to stop."""
    ledge = _ledge(0.0, clear)
    near = ledge.slabs[0]
    far = replace(near, x=(near.x[1] + width, near.x[1] + width + 3.0))
    return replace(ledge, slabs=(near, far), finish=far.x[0] + clear)


def _table(all_round: float) -> Terrain:
    """It is larger only for a robot that would not fit on it."""
    x, y = (side / 2 * max(2 * all_round / min(_TABLE_TOP), 1.0) for side in _TABLE_TOP)
    top = Slab((-x, x), (-y, y), 0.0, _TABLE_THICKNESS)
    return Terrain(
        (top,), -_TABLE_HEIGHT, fallen_below=0.0, touring_time=_TABLE_TIME, any_heading=True
    )


def _rubble(seed: int, clear: float) -> Terrain:
    end, half = clear + _PATCH_LENGTH, _RUBBLE_WIDTH / 2
    return Terrain(finish=end + clear, rubble=strew((clear, end), (-half, half), seed))


def _foam(clear: float) -> Terrain:
    """A soft floor between two hard ones, which stand just proud of it so as to bear alone."""
    end = clear + _PATCH_LENGTH
    hard = tuple(Slab(x, _WIDE, 0.0, 0.1) for x in ((_BEHIND, clear), (end, end + 3.0)))
    return Terrain(hard, -_PROUD, end + clear - 0.1, sink=_FOAM_SINK)


def _blocks(centimetres: Sequence[Sequence[float]], clear: float) -> Terrain:
    """Ten rows of ten blocks in a pit of the platform."""
    half = 5 * _BLOCK_SIDE
    end = clear + 2 * half
    around = (
        ((_BEHIND, clear), _WIDE),
        ((end, end + 3.0), _WIDE),
        ((clear, end), (_WIDE[0], -half)),
        ((clear, end), (half, _WIDE[1])),
    )
    slabs = [Slab(x, y, 0.0, 0.1) for x, y in around]
    for row, heights in enumerate(centimetres):
        for column, height in enumerate(heights):
            x, y = clear + row * _BLOCK_SIDE, column * _BLOCK_SIDE - half
            if height > 0:
                top = height / 100 - _BLOCKS_SUNK
                slabs.append(Slab((x, x + _BLOCK_SIDE), (y, y + _BLOCK_SIDE), top, top + 0.1))
    return Terrain(tuple(slabs), -_BLOCKS_SUNK, end + clear - 0.1)


def _rocks(feet: Sequence[Sequence[float]], body: Sequence[float]) -> Terrain:
    """A rock under each foot, and one under the belly as high as the highest of them."""
    half, floor = 0.07, -0.1
    seat = Slab((-body[0] / 4, body[0] / 4), (-body[1] / 4, body[1] / 4), 0.0, -floor)
    rocks = (
        Slab((x - half, x + half), (y - half, y + half), -depth, -floor - depth)
        for (x, y), depth in zip(feet, _ROCK_DEPTHS, strict=True)
    )
    return Terrain((seat, *rocks), floor, scatter=0.01, standing_time=8.0)


def _board(tilt: Callable[[float], tuple[float, float]], duration: float) -> Terrain:
    board = Slab((-0.7, 0.7), (-0.7, 0.7), 0.0, 0.05)
    return Terrain((board,), -0.8, tilt=tilt, standing_time=duration, fallen_below=-0.5)


def _rocking(time: float) -> tuple[float, float]:
    """One swing to both sides in roll, then one in pitch, and so on."""
    phase = time * _BOARD_RATE / _BOARD_TILT
    angle = _BOARD_TILT * sin(phase)
    return (angle, 0.0) if phase % (4 * pi) < 2 * pi else (0.0, angle)
