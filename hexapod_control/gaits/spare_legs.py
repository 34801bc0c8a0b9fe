"""Catching the robot when a leg fails, and putting away a leg that it does without."""

import numpy as np

from hexapod_control.gaits.limp_feet import LimpFeet
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL
from hexapod_control.kinematics.formation import mass_centre
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Body, Floats, PostureMode, State
from hexapod_control.smoothing import approach, shorten, smoothstep

_TUCK_SPEED = 0.2  # of the servos' no-load speed, for a joint that crosses half of its range


class SpareLegs:
    """A leg leaves only once the body has stopped and every other foot is down."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper, robot = stepper, stepper.robot
        self._seated = stepper.body.stance_feet(robot.stances["sit"]).tolist()
        travel = max(joint.upper - joint.lower for joint in robot.joint_specs) / 2
        self._tuck_step = _TUCK_SPEED * robot.servos.no_load_speed * TICK / travel
        self._tucks, self._limp_feet = [0.0] * 6, LimpFeet(stepper)

    def reset(self, body: Body) -> None:
        """Make the stepper ready to rise, with the legs that are out already put away."""
        self._stepper.reset(np.flatnonzero(body.out).tolist())
        self._limp_feet = LimpFeet(self._stepper)
        self._limp_feet.see(body)
        for foot, (x, y, z) in zip(self._stepper.feet, self._seated, strict=True):
            self._tucks[foot.leg] = float(foot.out)
            if foot.out:
                foot.xy, foot.z = complex(x, y), z

    def interrupts(self, body: Body) -> bool:
        """Whether a leg that walks has failed or is to leave. Then `catch` replaces the gait."""
        leaving = (body.out | body.failing).tolist()
        return any(leaving[foot.leg] for foot in self._stepper.walkers)

    def catch(self, body: Body) -> None:
        """Halt the body and put the feet down, for one tick."""
        stepper = self._stepper
        stepper.drive(STILL)
        for foot in stepper.walkers:
            # No touch is reported of a leg that is out, so it would be driven into the ground.
            stays_up = body.out[foot.leg] and (foot.swing or foot.parked)
            foot.parked = bool(body.failing[foot.leg] or stays_up)
            if foot.parked:
                foot.swing = None
            elif foot.swing:
                foot.swing.put_down()
        out = np.flatnonzero(body.out).tolist()
        if not stepper.swinging and len(out) + len(stepper.walkers) > len(stepper.feet):
            stepper.go_without(out)

    def step(self, state: State) -> None:
        """Raise the legs that are out, and tell the core where the weight is, for one tick."""
        stepper, body = self._stepper, state.body
        stepper.dragged = self._limp_feet.step(state)
        if stepper.formation.is_whole:
            return
        step = stepper.tuning.lift_speed * TICK
        for foot, (x, y, z) in zip(stepper.feet, self._seated, strict=True):
            if foot.out:
                foot.z = approach(foot.z, z, step)
                if foot.z > foot.rest_z + (z - foot.rest_z) / 3:  # it no longer scrapes the ground
                    foot.xy += shorten(complex(x, y) - foot.xy, step)
                    self._tucks[foot.leg] = approach(self._tucks[foot.leg], 1.0, self._tuck_step)
        stepper.poise.centre = complex(*body.balance.tolist())
        if body.best_posture != PostureMode.VMC:  # force sensors have weighed the legs too
            stepper.poise.centre += mass_centre(stepper.robot, [foot.xy for foot in stepper.feet])

    def tucks(self, risen: float) -> Floats:
        """How far each leg is put away, with the body so far on its way up, both from 0 to 1."""
        return np.array([smoothstep(tuck) * smoothstep(risen) for tuck in self._tucks])
