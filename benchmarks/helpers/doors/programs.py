"""What users run. Each has a process to itself, and pays for its own imports."""

import copy
import json
import sys
import time
from contextlib import suppress

CIRCLE = 0.08, 0.0, 0.1  # m/s forward and to the left, and rad/s


def hexapod(*words: str) -> None:
    """The `hexapod` command, which must succeed."""
    from hexapod_control.cli.main import main

    if "--help" in words:
        with suppress(SystemExit):
            main(words)
    elif status := main(words):
        sys.exit(status)


def simulated_script(seconds: float) -> None:
    """Stand up, and walk in a circle."""
    from hexapod_control import Hexapod

    with Hexapod.simulate() as robot:
        robot.stand()
        robot.wait(1.0)
        robot.drive(*CIRCLE, seconds=seconds)


def connected_script(namespace: str, seconds: float) -> float:
    """The processor time of steering a robot that already walks."""
    from hexapod_control import Hexapod

    with Hexapod.connect(namespace) as robot:
        began = time.process_time()
        robot.drive(*CIRCLE, seconds=seconds, stop=False)
        return time.process_time() - began


def learner(options: dict, vigour: float, steps: int) -> tuple[float, float]:
    """The processor time of an environment's steps, and of `mj_step` on a copy before each."""
    import gymnasium
    import mujoco

    from hexapod_control.robot.model import TICK

    env = gymnasium.make("hexapod_control.envs:Hexapod-v0", **options)
    env.action_space.seed(0)
    ours, bare, ended = 0.0, 0.0, True
    for step in range(steps):
        if ended:
            env.reset(seed=step)
            model, data = env.unwrapped.world.model, env.unwrapped.world.data
            twin = copy.copy(data)
        action = vigour * env.action_space.sample()
        mujoco.mj_copyData(twin, model, data)
        began = time.process_time()
        mujoco.mj_step(model, twin, round(TICK / model.opt.timestep))
        between = time.process_time()
        ended = any(env.step(action)[2:4])
        bare, ours = bare + between - began, ours + time.process_time() - between
    return ours, bare


def resetter(resets: int) -> tuple[float, float]:
    """The processor time of resets, and of `mj_step` for as long as the robot took to stand up."""
    import gymnasium
    import mujoco

    env, ours, bare = gymnasium.make("hexapod_control.envs:Hexapod-v0", actions="joints"), 0.0, 0.0
    for seed in range(resets):
        began = time.process_time()
        env.reset(seed=seed)
        between, world = time.process_time(), env.unwrapped.world
        mujoco.mj_step(world.model, world.data, round(world.time / world.model.opt.timestep))
        ours, bare = ours + between - began, bare + time.process_time() - between
    return ours, bare


def ask_for_joints(namespace: str, calls: int) -> None:
    """Call `inverse_kinematics` for all six legs, one call after another."""
    import rclpy
    from geometry_msgs.msg import Point
    from hexapod_interfaces.srv import InverseKinematics

    from hexapod_control.control.loading import load_robot
    from hexapod_control.kinematics.body import BodyKinematics
    from hexapod_control.robot.model import LEG_NAMES

    robot = load_robot("phantomx")
    feet = BodyKinematics(robot).stance_feet(robot.stances["normal"]).tolist()
    rclpy.init(args=[])
    node = rclpy.create_node("caller", namespace=namespace)
    client = node.create_client(InverseKinematics, "inverse_kinematics")
    assert client.wait_for_service(30.0), "inverse_kinematics is not offered"
    executor = rclpy.get_global_executor()
    executor.add_node(node)
    for call in range(calls):
        points = [Point(x=x + 0.02 * call / calls, y=y, z=z) for x, y, z in feet]
        answer = client.call_async(InverseKinematics.Request(legs=LEG_NAMES, feet=points))
        while not answer.done():  # `spin_until_future_complete` gets slower with every call
            executor.spin_once()
        assert answer.result().success


def open_pages(address: str, count: int, seconds: float) -> tuple[str, int]:
    """Answer each frame as the cockpit's page does. Returns the last frame, and how many came."""
    import asyncio

    from tornado.websocket import websocket_connect

    frames = []

    async def page() -> None:
        socket = await websocket_connect(address.replace("http", "ws").replace("/?", "/socket?"))
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            if "clock" in (frame := json.loads(text := await socket.read_message())):
                frames.append(text)
                await socket.write_message(json.dumps({"seen": frame["clock"]}))
        socket.close()

    async def pages() -> None:
        await asyncio.gather(*(page() for _ in range(count)))

    asyncio.run(pages())
    return frames[-1], len(frames)
