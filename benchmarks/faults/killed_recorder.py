"""How much of a recording `kill -9` costs, at about the graph's rate of messages."""

import argparse
import multiprocessing
import os
import random
import statistics
import time
from multiprocessing.synchronize import Event
from pathlib import Path
from tempfile import TemporaryDirectory

from hexapod_control.analysis.rosbag import cdr
from hexapod_control.analysis.rosbag.reader import BagReader
from hexapod_control.analysis.rosbag.writer import BagWriter
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.robot.model import TICK

MESSAGES_A_TICK = 33


def record(bag: Path, started: Event) -> None:
    writer = BagWriter(bag, load_robot(), Settings())
    started.set()
    for _ in range(round(60 / TICK)):
        for _ in range(MESSAGES_A_TICK):
            writer.write("noise", cdr.STRING, time.time_ns(), os.urandom(100) + bytes(500))
        time.sleep(TICK)


def seconds_lost(bag: Path, after: float) -> float:
    started = multiprocessing.Event()
    recorder = multiprocessing.Process(target=record, args=(bag, started))
    recorder.start()
    started.wait(60)
    time.sleep(after)
    recorder.kill()
    killed = time.time_ns()
    recorder.join()
    with BagReader(bag) as reader:
        return (killed - max(message.stamp_ns for message in reader.messages())) / 1e9


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=20)
    runs, chance = parser.parse_args().runs, random.Random(0)
    with TemporaryDirectory() as scratch:
        lost = [seconds_lost(Path(scratch, str(run)), chance.uniform(2, 3)) for run in range(runs)]
    print("| Kills | Median loss | Worst loss |\n|---|---|---|")
    print(f"| {runs} | {statistics.median(lost):.2f} s | {max(lost):.2f} s |")


if __name__ == "__main__":
    main()
