"""The processes that `hexapod` starts: their output, their deaths and their end."""

import contextlib
import math
import os
import shutil
import signal
import subprocess
import sys
import termios
import threading
import time
import tty
from collections.abc import Iterator, Sequence

from hexapod_control.nodes.graph.description import Companion, Process
from hexapod_control.nodes.graph.options import SIT_LIMIT
from hexapod_control.nodes.processes.pulse import LAST_GRACE, LOST, Vigil
from hexapod_control.nodes.processes.stopping import (
    PARENT_VARIABLE,
    REFUSAL_PREFIX,
    REFUSED,
    SIGNALS,
    Stop,
)

GRACE = 5.0
"""Seconds that a process gets to end, once the robot no longer needs it."""
CLEAR_LINE = "\r\x1b[K"


def child_environment(process: Process) -> dict[str, str]:
    """What our nodes get beside the user's own environment."""
    # The matrices are tiny, and a pool of threads for them only takes memory and spins.
    variables = {PARENT_VARIABLE: str(os.getpid()), "OPENBLAS_NUM_THREADS": "1"}
    # MuJoCo would load OpenGL for a renderer that not even the viewer uses.
    return variables | ({"MUJOCO_GL": "disable"} if "simulator" in process.nodes else {})


class _Child:
    """`of` has the nodes of ours that it runs, if any."""

    def __init__(self, name: str, command: Sequence[str], of: Process, **variables: str) -> None:
        self.name, self.nodes, self.essential, self.refusal = name, of.nodes, of.essential, ""
        self.process = subprocess.Popen(
            command,
            stdin=None if "console" in self.nodes else subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            env={**os.environ, **child_environment(of), **variables},
            errors="replace",
        )
        self.relay = threading.Thread(target=self._relay, daemon=True)
        self.relay.start()

    @property
    def fate(self) -> str:
        if (status := self.process.returncode) is None:
            return "hangs, and was killed"
        return f"was ended by signal {-status}" if status < 0 else f"exited with status {status}"

    @property
    def is_suspended(self) -> bool:
        flags = os.WSTOPPED | os.WEXITED | os.WNOHANG | os.WNOWAIT
        state = self.process.returncode is None and os.waitid(os.P_PID, self.process.pid, flags)
        return bool(state and state.si_code == os.CLD_STOPPED)

    def bury(self) -> None:
        """Clear up after it has ended."""
        self.relay.join(GRACE)
        if "console" in self.nodes and self.process.returncode:
            _mend_terminal()

    def _relay(self) -> None:
        with self.process.stderr or contextlib.nullcontext(()) as lines:
            for line in lines:
                if line.startswith(REFUSAL_PREFIX):
                    self.refusal = line.removeprefix(REFUSAL_PREFIX).strip()
                else:
                    _say(line)


class Children:
    """`failure` is the first reason for which the graph cannot go on; many nodes may give it.

    `hosts_nodes` says that this process runs some itself.
    """

    def __init__(self, stop: Stop, hosts_nodes: bool) -> None:
        self.failure = ""
        self._stop, self._hosts_nodes = stop, hosts_nodes
        self._running: list[_Child] = []
        self._told = False
        self._vigil = Vigil()
        self._servos: _Child | None = None
        self._deadline = math.inf

    def start(self, process: Process, ros_arguments: Sequence[str]) -> None:
        """Start some of our nodes."""
        command = [sys.executable, "-m", "hexapod_control.nodes", *process.nodes, *ros_arguments]
        # The child inherits the block, and lifts it once it can take a Ctrl-C or Ctrl-Z calmly.
        with _blocking(*SIGNALS, signal.SIGTSTP):
            variables = self._vigil.environment if process.has_servos else {}
            self._running.append(_Child(process.name, command, process, **variables))
        if process.has_servos:
            self._servos = self._running[-1]

    def start_companion(self, companion: Companion) -> None:
        """Start a node of another package."""
        command = [str(companion.executable), "--ros-args", *companion.arguments]
        tether = ["setpriv", "--pdeathsig", "INT"] if shutil.which("setpriv") else []
        with _blocking(signal.SIGTSTP):  # the pad's emergency stop must outlast a Ctrl-Z
            self._running.append(_Child(companion.executable.name, tether + command, Process(())))

    @property
    def suspended(self) -> bool:
        """Whether Ctrl-Z has taken effect in the processes that have the robot or the terminal."""
        awaited = [c for c in self._running if c.essential or {"gait", "console"} & {*c.nodes}]
        return bool(awaited) and all(child.is_suspended for child in awaited)

    def supervise(self) -> None:
        """Notice who has ended, and pass a request to stop on."""
        for child in [child for child in self._running if child.process.poll() is not None]:
            self._running.remove(child)
            child.bury()
            left_torque = child is self._servos and self._vigil.expects_beats
            if not (self._stop.requested() or left_torque):
                self._mourn(child)
        self._keep_vigil()
        if self._stop.requested() and not self._told:
            self._told = True
            for child in self._running:
                child.process.send_signal(signal.SIGINT)

    def end(self) -> None:
        """Stop them all, and wait. One that hangs is killed, but not while the robot sits."""
        self._stop.request()
        self._allow(SIT_LIMIT + GRACE)
        awaited = any(child.essential for child in self._running)
        while self._running and time.monotonic() < self._deadline:
            self.supervise()
            if awaited and not any(child.essential for child in self._running):
                self._allow(GRACE)
            time.sleep(0.02)
        if self._servos is not None and self._vigil.expects_beats:
            self._give_up(self._servos)
        for child in self._running:
            if not self._vigil.expects_beats:  # or it only waits for a robot that will never sit
                _say(f"{child.name} hangs, and was killed\n")
            child.process.kill()
            child.process.wait()
            child.bury()

    def _allow(self, seconds: float) -> None:
        self._deadline = min(self._deadline, time.monotonic() + seconds)

    def _keep_vigil(self) -> None:
        """A servo node that hangs is left until the stop, since it may wake and hold the robot."""
        if self._servos is None or (self._stop.suspension.asked and self._servos.is_suspended):
            return
        if news := self._vigil.look():
            _say(f"{REFUSAL_PREFIX}{news}\n")
        if self._vigil.hopeless and (self._stop.requested() or self._servos not in self._running):
            self._give_up(self._servos)

    def _give_up(self, servos: _Child) -> None:
        self.failure = f"servos {servos.fate}; {LOST}"
        servos.process.kill()
        self._servos = None
        self._stop.request()
        self._allow(LAST_GRACE)

    def _mourn(self, child: _Child) -> None:
        status, how = child.process.returncode, child.fate
        has_survivors = self._hosts_nodes or any(other.nodes for other in self._running)
        if status == REFUSED and child.refusal:
            self.failure = child.refusal
        elif not child.essential and has_survivors:
            _say(f"{child.name} {how}; the other nodes go on without it\n")
            return
        elif status:
            self.failure = f"{child.name} {how}"
        self._stop.request()


@contextlib.contextmanager
def _blocking(*signals: signal.Signals) -> Iterator[None]:
    before = signal.pthread_sigmask(signal.SIG_BLOCK, signals)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _mend_terminal() -> None:
    """A console that was killed has left it without echo."""
    with contextlib.suppress(OSError, termios.error):
        if os.tcgetpgrp(0) == os.getpgrp():
            settings = termios.tcgetattr(0)
            settings[tty.LFLAG] |= termios.ICANON | termios.ECHO
            termios.tcsetattr(0, termios.TCSANOW, settings)


def _say(line: str) -> None:
    with contextlib.suppress(OSError):  # the terminal may have gone
        sys.stderr.write(CLEAR_LINE + line if sys.stderr.isatty() else line)
        sys.stderr.flush()
