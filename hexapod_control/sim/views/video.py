"""A video of a simulated run, drawn without a display."""

import importlib
import io
import os
import warnings
from contextlib import ExitStack, suppress
from ctypes.util import find_library
from pathlib import Path
from typing import Any

import imageio.v2 as imageio
import imageio_ffmpeg
import mujoco
import numpy as np

from hexapod_control.errors import HexapodError, OptionError
from hexapod_control.files import SEAL_BYTES, is_sealed, replacing, seal
from hexapod_control.robot.model import TICK
from hexapod_control.sim.views.camera import follow_robot
from hexapod_control.sim.world import World

_FORMATS = {".mp4": (960, 544, 1), ".gif": (480, 272, 3)}  # width, height, ticks a frame
# What holds the seal: a box that players skip, or a comment and then the end of the GIF.
_SEAL_FRAMES = {
    ".mp4": ((8 + SEAL_BYTES).to_bytes(4, "big") + b"free", b""),
    ".gif": (b"!\xfe" + bytes((SEAL_BYTES,)), b"\0;"),
}


class Video:
    """Call `add` once a tick, then `close`. It plays in real time.

    In a `with` block that ends in an error, nothing is written.
    """

    def __init__(self, path: str | Path, world: World) -> None:
        path = Path(path)
        kind = path.suffix.lower()
        if kind not in _FORMATS:
            raise OptionError(f"video {path}: end its name in {' or '.join(_FORMATS)}")
        width, height, self._stride = _FORMATS[kind]
        self._world, self._ticks, self._kind = world, 0, kind
        with ExitStack() as stack:
            closing = _SEAL_FRAMES[kind][1]
            self._draft = stack.enter_context(replacing(path, lambda old: is_sealed(old, closing)))
            stack.callback(_open_gl(width, height).free)
            self._context = mujoco.MjrContext(world.model, mujoco.mjtFontScale.mjFONTSCALE_100)
            stack.callback(self._context.free)
            mujoco.mjr_setBuffer(mujoco.mjtFramebuffer.mjFB_OFFSCREEN, self._context)
            self._scene = mujoco.MjvScene(world.model, world.model.ngeom + 100)
            self._camera, self._options = mujoco.MjvCamera(), mujoco.MjvOption()
            follow_robot(self._camera, world)
            self._view = mujoco.MjrRect(0, 0, width, height)
            period = TICK * self._stride
            self._gif = io.BytesIO()  # imageio holds a GIF's frames until the end in any case
            self._writer: Any = (
                imageio.get_writer(self._gif, ".gif", duration=round(100 * period) * 10, loop=0)
                if kind == ".gif"
                else imageio.get_writer(self._draft, fps=1 / period, ffmpeg_log_level="quiet")
            )
            self._stack = stack.pop_all()

    def __enter__(self) -> "Video":
        return self

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> None:
        if error is None:
            self.close()
            return
        with suppress(OSError, ValueError):
            self._writer.close()
        self._stack.__exit__(kind, error, traceback)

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
        with self._stack:
            self._writer.close()
            if self._kind == ".gif":
                self._draft.write_bytes(self._gif.getvalue().removesuffix(b";"))
            else:
                _check_whole(self._draft)
            seal(self._draft, *_SEAL_FRAMES[self._kind])


def _check_whole(path: Path) -> None:
    """imageio does not tell if ffmpeg failed at the end, as it does on a full disk."""
    try:
        imageio_ffmpeg.count_frames_and_secs(path)
    except RuntimeError as error:
        raise OSError from error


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
