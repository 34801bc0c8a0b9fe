"""How a recorded run was set up and driven, for a trial that is driven the same way."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from hexapod_control.analysis.decoding import standard_topics as standard
from hexapod_control.analysis.decoding.bag_contents import (
    EVERYTHING,
    Contents,
    nothing_to_read,
    read_contents,
)
from hexapod_control.analysis.decoding.recorded_robot import find_origin
from hexapod_control.analysis.decoding.tick_signals import Signals
from hexapod_control.analysis.decoding.topic_tables import Table
from hexapod_control.analysis.replay.recorded_gaits import with_gaits_loaded
from hexapod_control.analysis.rosbag.provenance import SETUP_TOPIC
from hexapod_control.analysis.rosbag.reader import BagReader
from hexapod_control.analysis.rosbag.simulation import TERRAIN_TOPIC, parse_terrain
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.errors import BagError
from hexapod_control.extend.names import gait_number, is_known
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import Command, Mode

_SENSOR_FLAGS = {"imu": "imu_ok", "force": "forces_ok", "touch": "touch_ok"}
_ORDERS = ("velocity.", "body_pose.", "aim.task", "stance", "step_height")  # zero is none


@dataclass(frozen=True)
class Driving:
    """`sensors` and `terrain` are None where the bag does not tell."""

    robot: Robot
    settings: Settings
    sensors: frozenset[str] | None
    terrain: str | None
    commands: list[Command]  # one a tick


def read_driving(
    path: str | Path,
    robot: Robot | None = None,
    gait: str | None = None,
    namespace: str | None = None,
) -> Driving:
    """From the first order that the robot got on its feet to the last. Raises `BagError`.

    A `robot` replaces the recorded one, and a `gait` all the recorded ones.
    """
    with BagReader(path, namespace) as bag:
        wanted = dict.fromkeys((SETUP_TOPIC, TERRAIN_TOPIC, "tick/command", "gait"), EVERYTHING)
        wanted |= {"tick/reading": ("mode",), "tick/sensors": tuple(_SENSOR_FLAGS.values())}
        wanted |= {} if "tick/command" in bag.topics else standard.COMMAND_TOPICS
        contents = read_contents(bag, wanted)
    origin = find_origin(contents, None)
    if not (robot or origin.robot) and origin.settings:
        raise BagError(f"the robot file in {path} cannot be used; name the robot with --robot")
    robot, settings = robot or origin.robot or load_robot(), origin.settings or Settings()
    settings = replace(settings, gait=gait) if gait else with_gaits_loaded(contents, settings, ())
    table = _orders(contents, robot, settings.gait)
    if not len(table):
        raise BagError(nothing_to_read(bag, contents, "tick/command or cmd_vel that move it"))
    signals = Signals(Command, table, robot)
    commands = [signals[stamp] for stamp in table.stamps.tolist()]
    for command in commands:
        if gait or not is_known(command.gait):
            command.gait = gait_number(settings.gait)
    terrains = (parse_terrain(text) for _, text in contents.texts[TERRAIN_TOPIC])
    terrain = next((terrain.name for terrain in terrains if terrain), None)
    return Driving(robot, settings, _sensors(contents), terrain, commands)


def _orders(contents: Contents, robot: Robot, gait: str) -> Table:
    if table := contents.tables.get("tick/command"):
        if reading := contents.tables.get("tick/reading"):
            modes = reading.on_ticks(table, ["mode"])[:, 0]
            table = table.rows(np.isin(modes, [mode for mode in Mode if mode.is_up]))
    else:
        times = np.arange(0.0, contents.duration + TICK, TICK)
        ticks = Table((), np.zeros((len(times), 0)), np.arange(len(times)), times, times)
        table = standard.rebuild_command(contents, ticks, robot, gait)
    orders = table.pick([name for name in table.names if name.startswith(_ORDERS)])
    ordered = np.count_nonzero(np.nan_to_num(orders), axis=1)
    return table.rows((ordered.cumsum() > 0) & (ordered[::-1].cumsum()[::-1] > 0))


def _sensors(contents: Contents) -> frozenset[str] | None:
    if not (table := contents.tables.get("tick/sensors")):
        return None
    columns = zip(table.names, np.count_nonzero(table.values > 0, axis=0), strict=True)
    worked = {name.partition(".")[0] for name, ever in columns if ever}
    return frozenset(sensor for sensor, flag in _SENSOR_FLAGS.items() if flag in worked)
