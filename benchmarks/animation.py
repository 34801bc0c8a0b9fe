"""The README's animation: one start on the block field, open loop and with all the sensors."""

import argparse
import tempfile
from pathlib import Path

import imageio.v2 as imageio
import numpy as np
from batches import in_parallel
from PIL import Image, ImageDraw, ImageFont
from tikam import CROSSINGS

from hexapod_control.robot.model import TICK
from hexapod_control.signals import Mode
from hexapod_control.sim.trial import Trial
from hexapod_control.sim.video import Video

SIZE = (420, 238)
STRIDE = 3  # ticks a frame
ON_THE_FIELD = slice(12, 104)  # frames


def film(name: str) -> list[Image.Image]:
    """The crossing, captioned with the body's true tilt."""
    trial, tilts, frames = Trial(CROSSINGS[name]), [], []
    with tempfile.TemporaryDirectory() as folder:
        video, ticks = Video(path := Path(folder, "run.mp4"), trial.world), []

        def watch(tick) -> None:
            ticks.append(tick.reading.mode == Mode.WALKING)
            if ticks[-1] and sum(ticks) % STRIDE == 0:
                video.add()
                tilts.append(np.degrees(np.abs(trial.world.truth().rpy[:2]).max()))

        trial.run(watch)
        video.close()
        for pixels, tilt in zip(imageio.get_reader(path), tilts, strict=True):
            frames.append(Image.fromarray(pixels).resize(SIZE, Image.Resampling.LANCZOS))
            draw, font = ImageDraw.Draw(frames[-1]), ImageFont.load_default(15)
            draw.rectangle((0, 0, SIZE[0], 24), "#20242c")
            draw.text((8, 3), f"{name} (simulated)", "white", font)
            draw.text((SIZE[0] - 8, 3), f"tilt {tilt:.1f}°", "white", font, anchor="ra")
    return frames


def main() -> None:
    """Write the two side by side."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="a .gif")
    output = parser.parse_args().output
    pairs = zip(*in_parallel(film, ["Open-loop tripod", "Adaptive, vmc"], "filming"), strict=False)
    frames = [Image.fromarray(np.hstack(pair)) for pair in pairs][ON_THE_FIELD]
    palette = frames[len(frames) // 2].quantize(40)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(output, save_all=True, append_images=rest, duration=1000 * STRIDE * TICK + 1, loop=0)


if __name__ == "__main__":
    main()
