"""The simulator's truth in the forms that `sim/*` topics carry. It is for reports alone."""

import json
from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import Odometry
from hexapod_control.sim.physics.truth import Truth
from hexapod_control.sim.terrain import Terrain
from hexapod_control.sim.trials.measures import LOADED, Verdict, true_margin
from hexapod_control.sim.world import World

_RELIEF_CELL, _RELIEF_LINES = 0.015, 200  # m, and the most along each axis


def motion_of(truth: Truth) -> Odometry:
    """`sim/truth`."""
    pose = np.concatenate([truth.position, truth.rpy])
    return Odometry(pose=pose, twist=np.concatenate([truth.velocity, truth.rate]))


def state_of(world: World, truth: Truth) -> dict[str, float]:
    """`sim/state`: the joints, which feet bear a load, the margin, and the tilt of a board."""
    joints = zip(world.robot.joint_names, world.joint_positions.tolist(), strict=True)
    loads = zip(LEG_NAMES, truth.foot_loads.tolist(), strict=True)
    state = {f"joints.{name}": angle for name, angle in joints}
    state |= {f"contact.{leg}": float(load > LOADED) for leg, load in loads}
    state["margin"] = true_margin(truth)
    if world.terrain.tilt is not None:
        state |= {
            f"board.{axis}": float(world.data.joint(f"board_{axis}").qpos[0])
            for axis in ("roll", "pitch")
        }
    return state


def terrain_text(name: str, terrain: Terrain) -> str:
    """`sim/terrain`. It has the shapes too, since a later release may lay a name out otherwise."""
    slabs = [asdict(slab) for slab in terrain.slabs]
    relief = _relief(terrain) if terrain.rubble or terrain.relief else None
    return json.dumps({"name": name, "floor": terrain.floor, "slabs": slabs, "relief": relief})


def _relief(terrain: Terrain) -> dict[str, object]:
    """Heights on a grid over uneven ground, so that a reader need know no shape but the slab."""
    if terrain.relief:
        ends = np.add((terrain.relief.x, terrain.relief.y), (1e-3, -1e-3))  # rounding stays inside
    else:
        centres = np.array([piece.centre[:2] for piece in terrain.rubble])
        rim = max(sum(piece.size) for piece in terrain.rubble)
        ends = np.array((centres.min(axis=0) - rim, centres.max(axis=0) + rim)).T
    lines = (np.diff(ends).ravel() / _RELIEF_CELL).clip(2, _RELIEF_LINES).astype(int)
    xs, ys = (np.linspace(a, b, n).round(3).tolist() for (a, b), n in zip(ends, lines, strict=True))
    heights = [[round(terrain.height(x, y), 3) for y in ys] for x in xs]
    return {"x": (xs[0], xs[-1]), "y": (ys[0], ys[-1]), "heights": heights}


def outcome_text(verdict: Verdict, judged: Sequence[float] | None = None) -> str:
    """`sim/outcome`. A trial's figures were `judged` from and to so many seconds before it."""
    return json.dumps({**asdict(verdict), "judged_ago_s": judged})
