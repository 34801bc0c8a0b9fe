"""The least that each job can cost, done with the library alone. Each pays for its own imports."""

import time
from pathlib import Path


def import_numpy() -> None:
    """What any command needs."""
    import numpy  # noqa: F401


def step_physics(model_file: str, states_file: str) -> None:
    """MuJoCo through a trial's motion. Each tick starts from its state, and so has its contacts."""
    import mujoco
    import numpy as np

    model, states = mujoco.MjModel.from_binary_path(model_file), np.load(states_file, mmap_mode="r")
    data, times = mujoco.MjData(model), states[:, 0]
    for state, steps in zip(states, np.rint(np.diff(times) / model.opt.timestep), strict=False):
        mujoco.mj_setState(model, data, state, mujoco.mjtState.mjSTATE_INTEGRATION)
        mujoco.mj_step(model, data, int(steps))


def read_bag(folder: str) -> None:
    """Every message's bytes, and no decoding."""
    from rosbags.rosbag2 import Reader

    with Reader(Path(folder)) as bag:
        for _ in bag.messages():
            pass


def read_description(urdf: str) -> None:
    """The XML, and each mesh that it names."""
    from xml.etree.ElementTree import parse

    import trimesh

    for name in {mesh.get("filename") for mesh in parse(urdf).iter("mesh")}:
        trimesh.load(Path(urdf).with_name(name), process=False)


def ping_every_id(path: str, rates: list[int]) -> None:
    """With pyserial, waiting as long for each answer as `doctor` does for most."""
    import serial

    for rate in rates:
        with serial.Serial(path, rate, timeout=0.004) as port:
            for servo in range(253):
                port.write(bytes([0xFF, 0xFF, servo, 2, 1, ~(servo + 3) & 0xFF]))
                port.read(6)


def steer(namespace: str, seconds: float) -> float:
    """The processor time of sending a velocity whenever a tick is heard."""
    import rclpy
    from geometry_msgs.msg import TwistStamped

    node, message = _node("bare_script", namespace), TwistStamped()
    velocities = node.create_publisher(TwistStamped, "bare/cmd_vel_stamped", 1)
    _hear_ticks(node, lambda _: velocities.publish(message))
    executor = rclpy.get_global_executor()
    executor.add_node(node)
    executor.spin_once()
    began, end = time.process_time(), time.monotonic() + seconds
    while time.monotonic() < end:
        executor.spin_once()
    return time.process_time() - began


def hear_images(namespace: str, topic: str) -> None:
    """A node that takes each image and each tick as bytes, and drops them."""
    from rclpy.qos import qos_profile_sensor_data
    from sensor_msgs.msg import Image

    node = _node("bare_sight", namespace)
    node.create_subscription(Image, topic, lambda _: None, qos_profile_sensor_data, raw=True)
    _hear_ticks(node, lambda _: None)
    _spin(node)


def offer_joints(namespace: str) -> None:
    """A service whose answer is ready."""
    from hexapod_interfaces.srv import InverseKinematics

    node, answer = _node("bare_kinematics", namespace), InverseKinematics.Response(success=True)
    answer.joints.name, answer.joints.position = ["lf_femur"] * 18, [0.0] * 18
    node.create_service(InverseKinematics, "inverse_kinematics", lambda *_: answer)
    _spin(node)


def serve_frames(namespace: str, frame: str) -> None:
    """A node that hears each tick, and sends one frame 15 times a second to every page."""
    import asyncio
    import threading

    from tornado.httpserver import HTTPServer
    from tornado.netutil import bind_sockets
    from tornado.web import Application
    from tornado.websocket import WebSocketHandler

    pages = set()

    class Page(WebSocketHandler):
        def open(self) -> None:
            pages.add(self)

        def on_message(self, message: str) -> None:
            pass

        def on_close(self) -> None:
            pages.remove(self)

    async def serve() -> None:
        HTTPServer(Application([("/socket", Page)])).add_sockets(
            sockets := bind_sockets(0, "127.0.0.1")
        )
        print(f"http://127.0.0.1:{sockets[0].getsockname()[1]}/?", flush=True)
        while True:
            for page in pages:
                if page.ws_connection and not page.ws_connection.is_closing():
                    page.write_message(frame)
            await asyncio.sleep(1 / 15)

    threading.Thread(target=asyncio.run, args=(serve(),), daemon=True).start()
    _hear_ticks(node := _node("bare_cockpit", namespace), lambda _: None)
    _spin(node)


def _node(name: str, namespace: str):
    import rclpy

    rclpy.init(args=[], signal_handler_options=rclpy.SignalHandlerOptions.NO)
    return rclpy.create_node(name, namespace=namespace)


def _hear_ticks(node, callback) -> None:
    from rclpy.qos import qos_profile_sensor_data
    from sensor_msgs.msg import JointState

    node.create_subscription(JointState, "tick/state", callback, qos_profile_sensor_data, raw=True)


def _spin(node) -> None:
    import rclpy

    rclpy.spin(node)
