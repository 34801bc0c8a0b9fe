"""Time, memory and page size of `hexapod report` on bags of 6 and 60 minutes.

The long bags repeat a short recording with new stamps, and are deleted afterwards. One tick of
each has a planted roll of 33°, which the page's plot must still reach.
"""

import argparse
import json
import math
import os
import re
import struct
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from tqdm import tqdm

from hexapod_control.analysis.rosbag import cdr
from hexapod_control.analysis.rosbag.bagfile import BagFile
from hexapod_control.analysis.rosbag.reader import BagReader

HEXAPOD = (sys.executable, "-m", "hexapod_control")
PLANTED_ROLL = math.radians(33.0)
STAMP = struct.Struct("<iI")
CHUNK_NS = 400_000_000  # as the recorder closes them


def repeat(short: Path, long: Path, minutes: float, standard_only: bool) -> None:
    """Write the long bag."""
    with BagReader(short) as bag:
        messages = [m for m in bag.messages() if not (standard_only and "tick/" in m.topic)]
    stamped = {m.type_name: m.data for m in messages}
    stamped = {kind for kind, data in stamped.items() if hasattr(cdr.decode(data, kind), "header")}
    first = messages[0].stamp_ns
    lap, end = messages[-1].stamp_ns - first + 10**6, first + round(minutes * 60e9)
    file, closed, planted = BagFile(long), first, False
    for shift in tqdm(range(0, end - first, lap), desc=f"writing {minutes:g} min", leave=False):
        for topic, kind, received, data in messages:
            if (received := received + shift) > end:
                break
            if kind in stamped:
                seconds, nanoseconds = STAMP.unpack_from(data, 4)
                stamp = STAMP.pack(*divmod(seconds * 10**9 + nanoseconds + shift, 10**9))
                data = data[:4] + stamp + data[12:]
            carrier = "imu/data" if standard_only else "tick/sensors"
            if topic == carrier and not planted and received > (first + end) / 2:
                data, planted = with_planted_roll(data, kind), True
            file.add(f"/{topic}", kind, received, data, latched=False)
            if received - closed > CHUNK_NS:
                closed = received
                file.sync()
    file.finish()
    file.release()


def with_planted_roll(data: bytes, kind: str) -> bytes:
    message = cdr.decode(data, kind)
    if kind == cdr.IMU:
        turn = math.sin(PLANTED_ROLL / 2), 0.0, 0.0, math.cos(PLANTED_ROLL / 2)
        message.orientation = cdr.make("geometry_msgs/msg/Quaternion", *turn)
    else:
        message.position = message.position.copy()
        message.position[message.name.index("attitude.roll")] = PLANTED_ROLL
        message.position[message.name.index("imu_ok")] = 1.0
    return cdr.encode(message)


def report(bag: Path, page: Path) -> tuple[float, float, float]:
    """Wall seconds, processor seconds and peak megabytes of one `hexapod report`."""
    began = time.monotonic()
    command = (*HEXAPOD, "report", bag, "--output", page)
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit("hexapod report failed")
    return time.monotonic() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3


def highest_roll(page: Path) -> float:
    data = json.loads(re.search(r'id="data"[^>]*>(.*?)</script>', page.read_text())[1])
    traces = (trace for plot in data["bags"][0]["plots"] for trace in plot["traces"])
    return next(trace["values"]["high"] for trace in traces if trace["name"] == "roll")


def measure(label: str, bag: Path, page: Path) -> float:
    """Print a row of the table, and return the processor's seconds."""
    size = sum(file.stat().st_size for file in bag.iterdir()) / 1e6
    wall, processor, memory = report(bag, page)
    print(
        f"| {label} | {size:.0f} MB | {wall:.1f} s | {processor:.1f} s | {memory:.0f} MB"
        f" | {page.stat().st_size / 1e6:.1f} MB | {highest_roll(page):.2f}° |",
        flush=True,
    )
    return processor


def cut_short(bag: Path) -> None:
    """As a killed recorder leaves it: without its end, where the index is."""
    (bag / "metadata.yaml").unlink()
    [file] = bag.iterdir()
    os.truncate(file, file.stat().st_size * 99 // 100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bag", type=Path, help="the short bag (default: record `sim --demo`)")
    parser.add_argument("--minutes", type=float, nargs=2, default=[6, 60])
    arguments = parser.parse_args()
    with TemporaryDirectory() as scratch:
        short, page = arguments.bag or Path(scratch, "short"), Path(scratch, "page.html")
        if not arguments.bag:
            command = (*HEXAPOD, "sim", "--demo", "--record", short)
            subprocess.run(command, check=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        print("| Bag | Size | Time | Processor time | Memory | Page | Highest roll plotted |")
        print("|---|---|---|---|---|---|---|")
        ratios = []
        for topics, standard_only in (("every topic", False), ("no `tick/*`", True)):
            costs = []
            for minutes in arguments.minutes:
                bag = Path(scratch, f"{minutes:g}_{standard_only}")
                repeat(short, bag, minutes, standard_only)
                costs.append(measure(f"{minutes:g} min, {topics}", bag, page))
            ratios.append(f"{costs[1] / costs[0]:.1f} with {topics}")
            if not standard_only:
                cut_short(bag)
                measure(f"{minutes:g} min, recorder killed", bag, page)
        print(f"\nProcessor time of the longer bag over the shorter: {', '.join(ratios)}.")


if __name__ == "__main__":
    main()
