"""A user's own ground, from a height-map image or a mesh."""

import re
import warnings
from pathlib import Path

import numpy as np

from hexapod_control.errors import MissingExtraError, OptionError
from hexapod_control.signals import Floats
from hexapod_control.sim.terrain.relief import FINEST, HIGHEST, LONGEST, Relief

IMAGES = ("png", "jpg", "jpeg", "tif", "tiff", "bmp", "pgm")
MESHES = ("stl", "obj", "ply", "glb", "dae")
_SPEC = re.compile(rf"(?is)(.+\.({'|'.join(IMAGES + MESHES)}))(?::([^:/]*))?")
_Y_UP = ("glb",)  # by its standard
_ON_THE_EDGE = 1e-6  # of a triangle
_POINTS_AT_ONCE = 1_000_000


def names_a_file(spec: str) -> bool:
    """Whether `--terrain` has the form `FILE` or `FILE:SIZE`."""
    return bool(_SPEC.fullmatch(spec))


def read_relief(spec: str, near: float) -> Relief:
    """The ground in `FILE:LxWxH`, from x = `near` on, centred on y = 0, its lowest point at 0."""
    parts = _SPEC.fullmatch(spec)
    assert parts
    name, kind, text = parts[1], parts[2].lower(), parts[3]
    length, width, height = _size(name, text)
    path = Path(name).expanduser()
    if not path.is_file():
        raise OptionError(f"terrain file {name} does not exist; check its path")
    if kind in IMAGES:
        shares, rim = _image(path), 0.0
    else:
        lines = round(length / FINEST) + 1, round(width / FINEST) + 1
        shares, rim = _mesh(path, kind in _Y_UP, lines), FINEST
    return Relief((near - rim, near + length + rim), (-width / 2, width / 2), height * shares)


def _size(name: str, text: str | None) -> tuple[float, float, float]:
    try:
        length, width, height = map(float, re.split("[xX×]", text or ""))
    except ValueError:
        raise OptionError(
            f"terrain {name} needs its length, width and height in metres; write {name}:2x1x0.05"
        ) from None
    if not (0.1 <= length <= LONGEST and 0.1 <= width <= LONGEST and 0 <= height <= HIGHEST):
        raise OptionError(
            f"terrain size {text} is out of range; give metres: 0.1 to {LONGEST:g} for the length"
            f" and the width, and up to {HIGHEST:g} for the height"
        )
    return length, width, height


def _image(path: Path) -> Floats:
    """As shares of the height. It is a map: x runs to the right, and y up."""
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings(), Image.open(path) as stored:
            warnings.simplefilter("error", Image.DecompressionBombWarning)
            image = ImageOps.exif_transpose(stored)
            if image.mode.startswith(("I", "F")):  # more than eight bits
                greys = np.asarray(image, float)
            else:
                greys = np.asarray(image.convert("RGBA").convert("LA"), float).prod(axis=2)
    except Exception as error:  # Pillow's readers raise many kinds
        raise OptionError(f"{path} cannot be read as an image ({error}); save it as PNG") from None
    if min(greys.shape) < 2 or not np.isfinite(greys).all():
        raise OptionError(f"{path} is no height map; give 2 by 2 pixels or more, without NaN")
    shares: Floats = (greys[::-1].T - greys.min()) / (np.ptp(greys) or 1.0)
    return shares


def _mesh(path: Path, y_up: bool, lines: tuple[int, int]) -> Floats:
    """Its upper side, as shares of the height. MuJoCo would take a mesh for its convex hull.

    One more line at each end has the lowest point of that end, so that a solid keeps its walls.
    """
    try:
        import trimesh
    except ModuleNotFoundError:
        raise MissingExtraError("trimesh", "import") from None
    try:
        corners = np.array(trimesh.load(path, force="mesh", skip_materials=True).triangles)
    except Exception:  # trimesh's readers raise many kinds
        corners = np.zeros(0)
    if not (corners.size and np.isfinite(corners).all()):
        raise OptionError(f"{path} cannot be read as a mesh of triangles; export it again as STL")
    if y_up:
        corners = corners[..., (0, 2, 1)] * (1, -1, 1)
    lowest, extents = corners.min(axis=(0, 1)), np.ptp(corners, axis=(0, 1))
    if not extents[:2].all():
        raise OptionError(f"{path} stands on its edge; export it with z up")
    corners = (corners - lowest) / np.where(extents, extents, 1.0) * (lines[0] - 1, lines[1] - 1, 1)
    x, z = corners[..., 0], corners[..., 2]
    ends = (np.full((1, lines[1]), z[end].min()) for end in (x < 0.5, x > lines[0] - 1.5))
    return np.vstack((next(ends), _seen_from_above(corners, lines), next(ends)))


def _seen_from_above(corners: Floats, lines: tuple[int, int]) -> Floats:
    """The highest triangle over each point of a grid, whose spacing is the corners' unit."""
    first = np.ceil(corners[..., :2].min(axis=1) - _ON_THE_EDGE).astype(int)
    spans = np.floor(corners[..., :2].max(axis=1) + _ON_THE_EDGE).astype(int) - first + 1
    sides = corners[:, 1:] - corners[:, :1]
    areas = sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]
    counts = spans.prod(axis=1) * (abs(areas) > _ON_THE_EDGE)
    heights, ends = np.zeros(lines), counts.cumsum()
    for start in range(0, ends[-1], _POINTS_AT_ONCE):
        # Each item is one point of the grid in one triangle's bounding box.
        items = np.arange(start, min(start + _POINTS_AT_ONCE, ends[-1]))
        faces = np.searchsorted(ends, items, side="right")
        i, j = first[faces].T + np.divmod(ends[faces] - 1 - items, spans[faces, 1])
        (x, y, z), ((ax, ay, az), (bx, by, bz)) = (
            corners[faces, 0].T,
            sides[faces].transpose(1, 2, 0),
        )
        a = ((i - x) * by - (j - y) * bx) / areas[faces]
        b = ((j - y) * ax - (i - x) * ay) / areas[faces]
        inside = np.minimum(np.minimum(a, b), 1 - a - b) > -_ON_THE_EDGE
        np.maximum.at(heights, (i[inside], j[inside]), (z + a * az + b * bz)[inside])
    return heights
