"""The doors that need no ROS. Each takes a scratch folder, and gives its rows as they come."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

from benchmarks.helpers.doors import floors, inputs, programs
from benchmarks.helpers.doors.meter import Cost, Row, call, whole
from benchmarks.helpers.doors.programs import hexapod
from hexapod_control.control.loading import load_robot
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.world import World
from hexapod_control.workshop.survey import dialect_of

WALKS = 10, 100  # s
_COMMANDS = "sim run trial tune report replay doctor calibrate urdf robot"
_LEARNERS = {
    "joint goals, standing still": ({"actions": "joints"}, 0.0),
    "joint goals, random": ({"actions": "joints"}, 1.0),
    "foot offsets, random": ({"actions": "feet"}, 1.0),
}


def start_up(_: Path) -> Iterator[Row]:
    for name in _COMMANDS.split():
        ours = whole(hexapod, name, "--help")
        yield Row(f"`hexapod {name}`", "`--help`", ours, whole(floors.import_numpy))


def trial(scratch: Path) -> Iterator[Row]:
    """The client is here too, since it walks the same circle."""
    forward, left, turn = programs.CIRCLE
    circle = f"--speed={forward}", f"--sideways={left}", f"--turn={turn}"
    for seconds in WALKS:
        floor = whole(floors.step_physics, *inputs.recorded_walk(scratch, seconds)[1:])
        size = f"{seconds} s of walking"
        ours = whole(hexapod, "trial", *circle, f"--duration={seconds}")
        yield Row("`hexapod trial`", size, ours, floor)
        yield Row("`Hexapod.simulate`", size, whole(programs.simulated_script, seconds), floor)


def environment(_: Path) -> Iterator[Row]:
    for (name, learner), steps in product(_LEARNERS.items(), (150, 1500)):
        (ours, bare), cost = call(programs.learner, *learner, steps)
        yield Row(f"`Hexapod-v0`, {name}", f"{steps} steps", Cost(ours, cost.megabytes), Cost(bare))
    for resets in (1, 10):
        (ours, bare), cost = call(programs.resetter, resets)
        yield Row("`Hexapod-v0`, resets", str(resets), Cost(ours, cost.megabytes), Cost(bare))


def replay(scratch: Path) -> Iterator[Row]:
    for seconds in WALKS:
        bag = inputs.recorded_walk(scratch, seconds)[0]
        ours, floor = whole(hexapod, "replay", bag), whole(floors.read_bag, bag)
        yield Row("`hexapod replay`", f"{seconds} s of walking", ours, floor)


def report(scratch: Path) -> Iterator[Row]:
    walk = inputs.recorded_walk(scratch, WALKS[-1])[0]
    for without, minutes in product((None, "tick/"), (3, 30)):
        bag = inputs.repeated_bag(walk, scratch / f"{minutes}_{bool(without)}", minutes, without)
        ours = whole(hexapod, "report", bag, "--output", scratch / "page.html")
        door = "`hexapod report`" + ", no `tick/*`" * bool(without)
        yield Row(door, f"{minutes} minutes", ours, whole(floors.read_bag, bag))


def importing(scratch: Path) -> Iterator[Row]:
    for triangles in (20_000, 200_000):
        urdf = inputs.meshed_urdf(scratch / f"urdf{triangles}", triangles)
        ours, floor = whole(hexapod, "robot", "import", urdf), whole(floors.read_description, urdf)
        yield Row("`hexapod robot import`", f"{triangles:,} triangles a mesh", ours, floor)


def doctor(_: Path) -> Iterator[Row]:
    """The emulated devices are in this process, and so in no figure."""
    robot = load_robot("phantomx")
    every_rate = list(dialect_of(robot).baud_codes)
    for rates, options in (([robot.servos.baud], ()), (every_rate, ("--all-rates",))):
        with Bench(World(robot), ("imu", "force")).served() as paths:
            ports = f"--servo-port={paths.servos}", f"--imu-port={paths.imu}"
            ours = whole(
                hexapod, "doctor", *ports, "--force-ports", ",".join(paths.forces), *options
            )
            floor = whole(floors.ping_every_id, paths.servos, rates)
        yield Row("`hexapod doctor`", f"{253 * len(rates)} pings", ours, floor)
