"""What an 848 x 480 depth image at 30 Hz costs the walking graph, beside the same graph blind."""

import argparse
import sys
import time
from array import array
from math import cos, radians, sin

import numpy as np
import rclpy
from diagnostic_msgs.msg import DiagnosticArray
from rclpy.qos import qos_profile_sensor_data
from rclpy.signals import SignalHandlerOptions
from sensor_msgs.msg import CameraInfo, Image

from benchmarks.helpers.batches import table
from benchmarks.helpers.walking_graph import LATE, NAMESPACE, running, walking

WIDTH, HEIGHT, FOCAL = 848, 480, 447.0
PITCH, ABOVE_THE_FLOOR = radians(35), 0.185
IMAGE, INFO = "camera/depth/image_rect_raw", "camera/depth/camera_info"
WITHOUT_ITS_OWN = ("--ros-args", "-r", f"simulator:{IMAGE}:=a", "-r", f"simulator:{INFO}:=b")


def be_a_camera(namespace: str, best_effort: bool) -> None:
    """A plain rclpy node, with the middleware's defaults, that sees a noisy floor."""
    rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)  # SIGTERM just ends it
    node = rclpy.create_node("camera", namespace=namespace)
    qos = qos_profile_sensor_data if best_effort else 10
    images, infos = (
        node.create_publisher(Image, IMAGE, qos),
        node.create_publisher(CameraInfo, INFO, qos),
    )
    sinking = sin(PITCH) + cos(PITCH) * (np.arange(HEIGHT) - HEIGHT / 2)[:, None] / FOCAL
    noise = np.random.default_rng(0).normal(1.0, 0.007, (7, HEIGHT, WIDTH))
    depths = (1000 * ABOVE_THE_FLOOR / sinking * noise).astype("<u2")
    frames = [Image(height=HEIGHT, width=WIDTH, encoding="16UC1", step=2 * WIDTH) for _ in depths]
    for frame, depth in zip(frames, depths, strict=True):
        frame.data = array("B", depth.tobytes())
    info = CameraInfo(height=HEIGHT, width=WIDTH)
    info.k = [FOCAL, 0.0, WIDTH / 2, 0.0, FOCAL, HEIGHT / 2, 0.0, 0.0, 1.0]

    def send() -> None:
        frames.append(frame := frames.pop(0))
        frame.header.stamp = info.header.stamp = node.get_clock().now().to_msg()
        infos.publish(info)
        images.publish(frame)

    node.create_timer(1 / 30, send)
    rclpy.spin(node)


def row(name: str, seconds: float, *options: str) -> tuple[str, ...]:
    with walking(*options) as walk:
        node, rates = rclpy.create_node("reader", namespace=NAMESPACE), []

        def note(message: DiagnosticArray) -> None:
            rows = (status for status in message.status if status.name == "sight front")
            rates.extend(pair.value for row in rows for pair in row.values if pair.key == "rate")

        node.create_subscription(DiagnosticArray, "diagnostics", note, 1000)
        nodes = {
            role: [p for p in walk.processes if role in p.cmdline()] for role in ("sight", "gait")
        }
        walk.go_on(2.0)

        def spent() -> np.ndarray:
            return np.array([sum(sum(p.cpu_times()[:2]) for p in each) for each in nodes.values()])

        before, began = spent(), time.monotonic()
        period, read, chain = walk.timing(seconds).T
        shares = (spent() - before) / (time.monotonic() - began)
        for _ in range(1000):
            rclpy.spin_once(node, timeout_sec=0)
    gaps = period[1:] + np.diff(read + chain)
    rate = f"{np.median([float(text.split()[0]) for text in rates]):.0f}" if rates else ""
    return name, rate, *(f"{share:.1%}" for share in shares), f"{sum(gaps > LATE)} of {len(gaps)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=120.0, help="of each walk")
    parser.add_argument("--best-effort", action="store_true", help="the camera's QoS")
    parser.add_argument("--camera", metavar="NAMESPACE", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.camera:
        be_a_camera(arguments.camera, arguments.best_effort)
        return
    camera = sys.executable, "-m", __spec__.name, *sys.argv[1:], "--camera", NAMESPACE
    with running(*camera, patience=3.0):
        rows = [
            row(
                "With the camera", arguments.seconds, "--robot", "phantomx_camera", *WITHOUT_ITS_OWN
            ),
            row("Blind", arguments.seconds),
        ]
    print(
        table(
            ("Graph", "Images a second", "Node `sight`", "The controllers' process", "Late ticks"),
            rows,
        )
    )


if __name__ == "__main__":
    main()
