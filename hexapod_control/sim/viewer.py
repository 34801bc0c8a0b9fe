"""A window on a running simulation."""

import threading
import warnings

import glfw
import mujoco.viewer

from hexapod_control.errors import HexapodError
from hexapod_control.sim.camera import follow_robot
from hexapod_control.sim.world import World


class Viewer:
    """MuJoCo's passive viewer. Call `sync` from the thread that advances the world."""

    def __init__(self, world: World) -> None:
        _check_display()
        before = set(threading.enumerate())
        self._window = mujoco.viewer.launch_passive(
            world.model, world.data, show_left_ui=False, show_right_ui=False
        )
        self._threads = set(threading.enumerate()) - before
        with self._window.lock():
            follow_robot(self._window.cam, world)

    @property
    def is_open(self) -> bool:
        """False once the window has been closed."""
        return bool(self._window.is_running())

    def sync(self) -> None:
        """Show the world as it is now."""
        self._window.sync()

    def close(self) -> None:
        """Close the window and wait for it, because exiting while it draws is a segfault."""
        self._window.close()
        for thread in self._threads:
            thread.join(10.0)


def _check_display() -> None:
    """MuJoCo ends the whole process if it cannot open its window, so try a hidden one first."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", glfw.GLFWError)
        if not glfw.init():
            raise HexapodError(
                "the viewer needs a display, and none answers; leave out --viewer, or make a"
                " video with: hexapod trial --video walk.mp4"
            )
        glfw.window_hint(glfw.VISIBLE, False)
        window = glfw.create_window(64, 64, "", None, None)
        if window:
            glfw.destroy_window(window)
        glfw.default_window_hints()
    if not window:
        raise HexapodError("the display has no OpenGL for the viewer; run: apt install libgl1")
