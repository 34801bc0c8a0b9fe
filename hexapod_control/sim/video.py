"""A video of a simulated run, drawn without a display."""

import importlib
import os
import warnings
from ctypes.util import find_library
from pathlib import Path
from typing import Any

import imageio.v2 as imageio
import mujoco
import numpy as np

from hexapod_control.errors import HexapodError, OptionError
from hexapod_control.robot.model import TICK
from hexapod_control.sim.camera import follow_robot
from hexapod_control.sim.world import World

_FORMATS = {".mp4": (960, 544, 1), ".gif": (480, 272, 3)}  # width, height, ticks a frame


class Video:
    """Call `add` once a tick, then `close`. It plays in real time."""

    def __init__(self, path: str | Path, world: World) -> None:
        path = Path(path)
        kind = path.suffix.lower()
        if kind not in _FORMATS:
            raise OptionError(f"video {path}: end its name in {' or '.join(_FORMATS)}")
        if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise OptionError(f"video {path} cannot be written; name a file in a writable folder")
        width, height, self._stride = _FORMATS[kind]
        self._world, self._ticks = world, 0
        self._gl = _open_gl(width, height)
        self._context = mujoco.MjrContext(world.model, mujoco.mjtFontScale.mjFONTSCALE_100)
        mujoco.mjr_setBuffer(mujoco.mjtFramebuffer.mjFB_OFFSCREEN, self._context)
        self._scene = mujoco.MjvScene(world.model, world.model.ngeom + 100)
        self._camera, self._options = mujoco.MjvCamera(), mujoco.MjvOption()
        follow_robot(self._camera, world)
        self._view = mujoco.MjrRect(0, 0, width, height)
        period = TICK * self._stride
        self._writer: Any = (
            imageio.get_writer(path, duration=round(100 * period) * 10, loop=0)
            if kind == ".gif"
            else imageio.get_writer(path, fps=1 / period)
        )

    def add(self) -> None:
        """Take the world as it is now."""
        self._ticks += 1
        if (self._ticks - 1) % self._stride:
            return
        model, data, everything = self._world.model, self._world.data, mujoco.mjtCatBit.mjCAT_ALL
        mujoco.mjv_updateScene(
            model, data, self._options, None, self._camera, everything, self._scene
        )
        mujoco.mjr_render(self._view, self._scene, self._context)
        pixels = np.empty((self._view.height, self._view.width, 3), np.uint8)
        mujoco.mjr_readPixels(pixels, None, self._view, self._context)
        self._writer.append_data(pixels[::-1])

    def close(self) -> None:
        """Finish the file."""
        self._writer.close()
        self._context.free()
        self._gl.free()


def _open_gl(width: int, height: int) -> Any:
    """A current OpenGL context: the one MUJOCO_GL names, or the first that needs no display."""
    installed = (name.lower() for name in ("OSMesa", "EGL") if find_library(name))
    backend = os.environ.get("MUJOCO_GL") or next(installed, "glfw")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GLFW warns where the others raise
            context = importlib.import_module(f"mujoco.{backend}").GLContext(width, height)
            context.make_current()
        if backend == "glfw" and not context._context:
            raise RuntimeError("no display")
    except (ImportError, RuntimeError, AttributeError, OSError) as error:
        raise HexapodError(
            f"a video needs OpenGL, and {backend} would not start; run: apt install libosmesa6"
        ) from error
    return context
