"""The real server on loopback, fed as the node feeds it, and a phone to open it on."""

import threading
import time

import numpy as np
import pytest

pytest.importorskip("tornado")

from hexapod_control.cockpit.chart import FELT, Chart
from hexapod_control.cockpit.helm import Helm
from hexapod_control.cockpit.instruments import Instruments
from hexapod_control.cockpit.listening import listen
from hexapod_control.cockpit.page import introduction
from hexapod_control.cockpit.server import Server
from hexapod_control.control.modes import mode_row
from hexapod_control.devices.operator.intent import Intent
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.signals import Body, Mode, State
from hexapod_control.status import Reason

PATIENCE = 60.0  # s; every wait ends as soon as its condition holds
STILL = (0.0, 0.0, 0.0)


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)
    return result


def standing(robot):
    body = BodyKinematics(robot)
    feet = body.stance_feet(robot.stances["normal"])
    joints = body.inverse(feet)[0]
    return State(mode=Mode.STANDING, body=Body(joints=joints, feet=feet, contact=np.ones(6, bool)))


class Served:
    """`intents` are all that would have gone to the robot."""

    def __init__(self, robot):
        self.helm, self.instruments = Helm(robot), Instruments(robot)
        listener = listen(0, network=False)
        self.host, self.port = listener.getsockname()
        self.server = Server(listener, self.helm, introduction(robot, ("imu",), self.helm))
        (self.address,) = self.server.addresses
        self.state, self.intents, self.showing = standing(robot), [], True
        self.chart = Chart()
        self.chart.put(FELT, np.column_stack((self.state.body.feet, np.zeros(6))))
        self.statuses = [mode_row(Mode.STANDING, Reason("as commanded"))]
        self._ending = threading.Event()
        self._thread = threading.Thread(target=self._run)
        self._thread.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self._ending.set()
        self._thread.join()
        self.server.close()

    def sent(self, field):
        return [getattr(intent, field) for intent in self.intents if getattr(intent, field)]

    def until_last(self, field, value):
        wait_until(lambda: self.sent(field)[-1:] == [value], f"{field} {value}")

    def _run(self):
        while not self._ending.wait(0.03):
            now, reports = time.monotonic(), self.instruments.reports
            reports.put_statuses(self.statuses, now)
            reports.put_tick(now)
            self.helm.follow(reports.mode(now))
            if (intent := self.helm.take(now)) != Intent():
                self.intents.append(intent)
            self.instruments.put_state(self.state, now)
            if self.showing:
                self.server.show(self.instruments.frame(now), self.chart.layers)
                self._ending.wait(0.03)
