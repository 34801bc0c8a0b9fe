"""Each servo bus through its own driver: its share of the tick, and speed beside the command."""

import argparse

from benchmarks.helpers.batches import table
from benchmarks.helpers.bus_robots import BUS_ROBOTS
from hexapod_control.control.settings import Settings
from hexapod_control.devices.servos.links import make_link
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.sim.trial import TrialSpec, run_trial
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.world import World

TICKS = 50
SPEED, DURATION = 0.1, 8.0  # m/s, s


def bus_times(robot: Robot) -> tuple[float, float, float]:
    """Mean seconds of a read as the driver waits for it, of a write, and of one servo's vitals."""
    bench = Bench(World(robot))
    adapter, link = bench.lines["servos"].emulator, make_link(robot, "servos", bench.open_port)
    link.engage(pose := link.connect())
    reading = writing = vitals = 0.0
    for _ in range(TICKS):
        bench.advance(start := bench.time + TICK)
        _, fresh = link.read()
        assert fresh.all()
        reading += bench.time - start
        before = adapter.wire_time
        link.write(pose)
        between = adapter.wire_time
        link.read_vitals()
        writing, vitals = writing + between - before, vitals + adapter.wire_time - between
    return reading / TICKS, writing / TICKS, vitals / TICKS


def speed_shares(robot: Robot, runs: int) -> list[float]:
    """Speed over command of the tripod on the flat, with typical wear; zero for a failed run."""
    specs = (
        TrialSpec(robot, Settings(), sensors=(), speed=SPEED, duration=DURATION, seed=seed)
        for seed in range(runs)
    )
    return [result.completed * result.vx_mps / SPEED for result in map(run_trial, specs)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="worn robots of each kind")
    runs, rows = parser.parse_args().runs, []
    for name, robot in BUS_ROBOTS.items():
        times, shares = bus_times(robot), speed_shares(robot, runs)
        cells = [f"{seconds * 1000:.1f} ms" for seconds in times]
        cells.insert(2, f"{sum(times[:2]) / TICK:.0%}")
        rows.append((name, *cells, f"{min(shares):.0%}", f"{max(shares):.0%}"))
    header = ("Robot", "Read", "Write", "Share of the tick", "Vitals", "Least speed", "Most speed")
    print(table(header, rows))


if __name__ == "__main__":
    main()
