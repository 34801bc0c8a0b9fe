"""A plain rclpy node for graph_cost.py to compare with: `bare_node.py INDEX COUNT`.

It passes a JointState round a ring of COUNT nodes, whose first prints each round trip in seconds.
"""

import contextlib
import os
import sys
import time

import rclpy
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions
from sensor_msgs.msg import JointState

TICK = 0.033
NAMES = [f"{s}{p}_{j}" for s in "lr" for p in "fmr" for j in ("coxa", "femur", "tibia")]


def join_ring(node: Node, index: int, count: int) -> None:
    publisher = node.create_publisher(JointState, f"hop{(index + 1) % count}", 10)

    def send() -> None:
        publisher.publish(JointState(name=NAMES, position=[time.monotonic()] * len(NAMES)))

    def report(message: JointState) -> None:
        print(time.monotonic() - message.position[0], flush=True)

    node.create_subscription(JointState, f"hop{index}", publisher.publish if index else report, 10)
    if index == 0:
        node.create_timer(TICK, send)


def main(index: str, count: str) -> None:
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)  # SIGTERM simply ends it
    node = Node(f"bare{index}", namespace=f"benchmark{os.getppid()}")
    join_ring(node, int(index), int(count))
    print("up", flush=True)
    with contextlib.suppress(KeyboardInterrupt):
        rclpy.spin(node)


if __name__ == "__main__":
    main(*sys.argv[1:])
