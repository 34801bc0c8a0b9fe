"""What really happens in the simulator. It judges trials, and no controller may see it."""

from dataclasses import dataclass
from math import asin, atan2, hypot

import mujoco
import numpy as np

from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import Floats


@dataclass(frozen=True)
class Truth:
    """One instant, in the world's frame unless a field says otherwise."""

    time: float
    position: Floats  # of `base_link`
    rotation: Floats  # 3 x 3, from `base_link` to the world
    rpy: Floats
    velocity: Floats  # in `base_link`
    rate: Floats  # in `base_link`
    feet: Floats  # (6, 3): the tips
    foot_loads: Floats  # (6,): the ground's normal force on each foot
    foot_slip: Floats  # (6,): m/s at which each foot slides over the ground that it touches
    other_contacts: tuple[str, ...]  # links that touch the ground, such as `base_link`, `lf_tibia`
    centre_of_mass: Floats


class Witness:
    """Reads the truth out of MuJoCo's arrays."""

    def __init__(self, model: mujoco.MjModel, data: mujoco.MjData) -> None:
        self._model, self._data = model, data
        self._base = model.body("base_link").id
        self._feet = np.array([model.body(f"{leg}_foot").id for leg in LEG_NAMES])
        self._legs = {model.geom(f"{name}_foot").id: leg for leg, name in enumerate(LEG_NAMES)}
        self._links = {
            geom: model.body(body).name
            for geom, body in enumerate(model.geom_bodyid)
            if model.body_rootid[body] == self._base
        }

    def truth(self) -> Truth:
        """The present instant."""
        data = self._data
        rotation = data.xmat[self._base].reshape(3, 3).copy()
        (xx, _, _), (yx, _, _), (zx, zy, zz) = rotation.tolist()
        loads, slip, others = self._contacts()
        return Truth(
            time=data.time,
            position=data.xpos[self._base].copy(),
            rotation=rotation,
            rpy=np.array([atan2(zy, zz), asin(min(max(-zx, -1.0), 1.0)), atan2(yx, xx)]),
            velocity=data.qvel[:3] @ rotation,
            rate=data.qvel[3:6].copy(),
            feet=data.xpos[self._feet],
            foot_loads=np.array(loads),
            foot_slip=np.array(slip),
            other_contacts=tuple(sorted(others)),
            centre_of_mass=data.subtree_com[self._base].copy(),
        )

    def _contacts(self) -> tuple[list[float], list[float], set[str]]:
        data = self._data
        loads, slip, others = [0.0] * 6, [0.0] * 6, set()
        forces, speeds = data.efc_force.tolist(), data.efc_vel.tolist()
        contacts = data.contact
        for (first, second), row in zip(
            contacts.geom.tolist(), contacts.efc_address.tolist(), strict=True
        ):
            geom = first if first in self._links else second
            if row < 0:
                continue
            if geom not in self._legs:
                others.add(self._links[geom])
                continue
            # A contact's three rows are its normal and its two tangents.
            leg = self._legs[geom]
            loads[leg] += forces[row]
            slip[leg] = max(slip[leg], hypot(*speeds[row + 1 : row + 3]))
        return loads, slip, others
