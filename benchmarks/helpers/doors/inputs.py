"""The small and the large inputs, made afresh for each run."""

import struct
from pathlib import Path
from xml.etree import ElementTree

import mujoco
import numpy as np
import trimesh

from benchmarks.helpers.doors.programs import CIRCLE
from hexapod_control.analysis.rosbag import cdr
from hexapod_control.analysis.rosbag.bagfile import BagFile
from hexapod_control.analysis.rosbag.reader import BagReader
from hexapod_control.cli.trial_bag import TrialBag
from hexapod_control.control.controller import Tick
from hexapod_control.control.loading import load_robot
from hexapod_control.kinematics.urdf import robot_urdf
from hexapod_control.sim.trial import Trial, TrialSpec

_STATE = mujoco.mjtState.mjSTATE_INTEGRATION
_STAMP = struct.Struct("<iI")
_CHUNK_NS = 400_000_000  # as the recorder closes them


def recorded_walk(scratch: Path, seconds: float) -> tuple[Path, Path, Path]:
    """A trial that walks in a circle: its bag, its MuJoCo model and the state after each tick."""
    bag, model, states = (scratch / f"walk{seconds}{end}" for end in ("", ".mjb", ".npy"))
    if not bag.exists():
        forward, left, turn = CIRCLE
        robot = load_robot("phantomx")
        trial = Trial(TrialSpec(robot, speed=forward, sideways=left, turn=turn, duration=seconds))
        world, recorder, rows = trial.world, TrialBag(trial, bag), []

        def keep(tick: Tick) -> None:
            recorder.add(tick)
            rows.append(np.empty(mujoco.mj_stateSize(world.model, _STATE)))
            mujoco.mj_getState(world.model, world.data, rows[-1], _STATE)

        recorder.conclude(trial.run(keep))
        recorder.close()
        mujoco.mj_saveModel(world.model, str(model))
        np.save(states, rows)
    return bag, model, states


def repeated_bag(short: Path, long: Path, minutes: float, without: str | None = None) -> Path:
    """A bag over and over with new stamps, less the topics whose names hold `without`."""
    with BagReader(short) as bag:
        messages = [m for m in bag.messages() if not (without and without in m.topic)]
    samples = {message.type_name: message.data for message in messages}
    stamped = {kind for kind, data in samples.items() if hasattr(cdr.decode(data, kind), "header")}
    first = messages[0].stamp_ns
    lap, end = messages[-1].stamp_ns - first + 10**6, first + round(minutes * 60e9)
    file, closed = BagFile(long), first
    for shift in range(0, end - first, lap):
        for topic, kind, received, data in messages:
            if (received := received + shift) > end:
                break
            if kind in stamped:
                seconds, nanoseconds = _STAMP.unpack_from(data, 4)
                stamp = _STAMP.pack(*divmod(seconds * 10**9 + nanoseconds + shift, 10**9))
                data = data[:4] + stamp + data[12:]
            file.add(f"/{topic}", kind, received, data, latched=False)
            if received - closed > _CHUNK_NS:
                closed = received
                file.sync()
    file.finish()
    file.release()
    return long


def meshed_urdf(folder: Path, triangles: int) -> Path:
    """The PhantomX's URDF with an STL file of so many triangles in place of each cylinder."""
    folder.mkdir()
    root = ElementTree.fromstring(robot_urdf(load_robot("phantomx")))
    for geometry in root.iter("geometry"):
        if (cylinder := geometry.find("cylinder")) is not None:
            size = cylinder.get("radius"), cylinder.get("length")
            if not (file := folder / f"{'_'.join(size)}.stl").exists():
                trimesh.creation.cylinder(*map(float, size), triangles // 4).export(file)
            geometry[:] = [ElementTree.Element("mesh", filename=file.name)]
    ElementTree.ElementTree(root).write(urdf := folder / "robot.urdf")
    return urdf
