"""A window on a running simulation, which takes keys as a terminal does.

MuJoCo's own viewer keeps most letters for itself, and reports no key that is being held.
"""

import threading
import warnings
from collections import deque
from concurrent.futures import Future
from typing import Any

import glfw
import mujoco

from hexapod_control.errors import HexapodError
from hexapod_control.sim.views.camera import follow_robot
from hexapod_control.sim.world import World

_SIZE = 1100, 700
_ARROWS = {
    glfw.KEY_UP: "\x1b[A",
    glfw.KEY_DOWN: "\x1b[B",
    glfw.KEY_RIGHT: "\x1b[C",
    glfw.KEY_LEFT: "\x1b[D",
}
_DEGREES_A_PIXEL = 0.25
_ZOOM_A_NOTCH = 0.9
_SPARE_GEOMS = 100
_IDLE = 0.02  # s for which keys may wait when no frame comes


class Viewer:
    """Call `sync` from the thread that advances the world; drawing never holds that thread up.

    Dragging turns the view round the robot, and the wheel zooms.
    """

    def __init__(self, world: World, legend: str = "") -> None:
        self.headline = ""
        """Shown at the top of the window, as `legend` is at the bottom."""
        self._world, self._legend = world, legend
        self._scene = mujoco.MjvScene(world.model, world.model.ngeom + _SPARE_GEOMS)
        self._camera, self._options = mujoco.MjvCamera(), mujoco.MjvOption()
        follow_robot(self._camera, world)
        self._keys: deque[str] = deque()
        self._cursor = 0.0, 0.0
        self._closing = False
        self._scene_ready = threading.Event()  # while it is set, only the window has the scene
        opened: Future[None] = Future()
        self._thread = threading.Thread(target=self._run, args=(opened,), daemon=True)
        self._thread.start()
        opened.result()

    @property
    def is_open(self) -> bool:
        """False once the window has been closed."""
        return self._thread.is_alive()

    def sync(self) -> None:
        """Show the world as it is now, unless the last frame is still being drawn."""
        if not self._scene_ready.is_set():
            model, data = self._world.model, self._world.data
            everything = mujoco.mjtCatBit.mjCAT_ALL
            mujoco.mjv_updateScene(
                model, data, self._options, None, self._camera, everything, self._scene
            )
            self._scene_ready.set()

    def typed(self) -> str:
        """What was typed since the last call, with the repeats of a held key."""
        return "".join(self._keys.popleft() for _ in range(len(self._keys)))

    def close(self) -> None:
        """Close the window and wait for it, because exiting while it draws is a segfault."""
        self._closing = True
        self._thread.join(10.0)

    def _run(self, opened: "Future[None]") -> None:
        try:
            window = self._open()
            context = mujoco.MjrContext(self._world.model, mujoco.mjtFontScale.mjFONTSCALE_100)
        except Exception as error:
            opened.set_exception(error)
            return
        opened.set_result(None)
        while not (self._closing or glfw.window_should_close(window)):
            if self._scene_ready.wait(_IDLE):
                self._draw(window, context)
                self._scene_ready.clear()
            glfw.poll_events()
        context.free()
        glfw.terminate()

    def _open(self) -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", glfw.GLFWError)
            if not glfw.init():
                raise HexapodError(
                    "the viewer needs a display, and none answers; leave out --viewer, or make a"
                    " video with: hexapod trial --video walk.mp4"
                )
            window = glfw.create_window(*_SIZE, f"hexapod: {self._world.robot.name}", None, None)
        if not window:
            raise HexapodError("the display has no OpenGL for the viewer; run: apt install libgl1")
        glfw.make_context_current(window)
        glfw.swap_interval(0)  # `sync` sets the pace, and a hidden window may never get its turn
        glfw.set_char_callback(window, lambda _, code: self._keys.append(chr(code)))
        glfw.set_key_callback(window, self._press)
        glfw.set_cursor_pos_callback(window, self._drag)
        glfw.set_scroll_callback(window, self._zoom)
        return window

    def _draw(self, window: Any, context: mujoco.MjrContext) -> None:
        view = mujoco.MjrRect(0, 0, *glfw.get_framebuffer_size(window))
        mujoco.mjr_render(view, self._scene, context)
        for corner, text in (
            (mujoco.mjtGridPos.mjGRID_TOPLEFT, self.headline),
            (mujoco.mjtGridPos.mjGRID_BOTTOMLEFT, self._legend),
        ):
            mujoco.mjr_overlay(mujoco.mjtFont.mjFONT_NORMAL, corner, view, text, "", context)
        glfw.swap_buffers(window)

    def _press(self, _window: Any, key: int, _code: int, action: int, _modifiers: int) -> None:
        if key in _ARROWS and action != glfw.RELEASE:
            self._keys.append(_ARROWS[key])

    def _drag(self, window: Any, x: float, y: float) -> None:
        (last_x, last_y), self._cursor = self._cursor, (x, y)
        if glfw.get_mouse_button(window, glfw.MOUSE_BUTTON_LEFT) == glfw.PRESS:
            self._camera.azimuth -= _DEGREES_A_PIXEL * (x - last_x)
            elevation = self._camera.elevation - _DEGREES_A_PIXEL * (y - last_y)
            self._camera.elevation = min(max(elevation, -89.0), 89.0)

    def _zoom(self, _window: Any, _sideways: float, notches: float) -> None:
        self._camera.distance *= _ZOOM_A_NOTCH**notches
