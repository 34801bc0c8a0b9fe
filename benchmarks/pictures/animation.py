"""The README's animation: one start on the block field, open loop and with all the sensors."""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import imageio.v2 as imageio
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from benchmarks.helpers.batches import in_parallel
from benchmarks.walking.worn import ROWS, UNSEEN
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Mode
from hexapod_control.sim.trial import Trial
from hexapod_control.sim.views.video import Video

SIZE = (400, 226)
STRIDE = 4  # ticks a frame
FRAMES = 72
COLOURS = 32
CROSSINGS = {
    "Open-loop tripod": ROWS["Blocks, open-loop tripod"],
    "Adaptive gait": ROWS["Blocks, adaptive with vmc"],
}


def film(name: str) -> list[Image.Image]:
    """The first seconds of the walk, captioned with the body's worst true tilt so far."""
    trial = Trial(replace(CROSSINGS[name], terrain="blocks", seed=UNSEEN))
    tilts, captions, frames = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        video = Video(path := Path(folder, "run.mp4"), trial.world)

        def watch(tick) -> None:
            if (tilts or tick.reading.mode == Mode.WALKING) and len(captions) < FRAMES:
                tilts.append(np.degrees(np.abs(trial.world.truth().rpy[:2]).max()))
                if len(tilts) % STRIDE == 0:
                    video.add()
                    captions.append(f"worst tilt {max(tilts):.1f}°")

        trial.run(watch)
        video.close()
        for pixels, caption in zip(imageio.get_reader(path), captions, strict=True):
            frames.append(Image.fromarray(pixels).resize(SIZE, Image.Resampling.LANCZOS))
            draw, font = ImageDraw.Draw(frames[-1]), ImageFont.load_default(15)
            draw.rectangle((0, 0, SIZE[0], 24), "#20242c")
            draw.text((8, 3), f"{name} (simulated)", "white", font)
            draw.text((SIZE[0] - 8, 3), caption, "white", font, anchor="ra")
    return frames


def main() -> None:
    """Write the two side by side."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="a .gif")
    output = parser.parse_args().output
    pairs = zip(*in_parallel(film, list(CROSSINGS), "filming"), strict=False)
    frames = [Image.fromarray(np.hstack(pair)) for pair in pairs]
    palette = frames[len(frames) // 2].quantize(COLOURS)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(output, save_all=True, append_images=rest, duration=1000 * STRIDE * TICK + 1, loop=0)


if __name__ == "__main__":
    main()
