"""A step of `Hexapod-v0` beside bare MuJoCo, in processor time.

Bare MuJoCo is `mj_step` for as long as a tick, on a copy of the same model in the same state.
"""

import copy
import time
from itertools import product

import gymnasium
import mujoco

from hexapod_control.robot.model import TICK

STEPS = 600
CASES = (
    {"actions": "joints", "terrain": "flat"},
    {"actions": "joints", "terrain": "blocks"},
    {"actions": "joints", "terrain": "blocks", "drivers": True},
    {"actions": "feet", "terrain": "blocks"},
)


def main():
    for options, size in product(CASES, (1.0, 0.0)):
        env = gymnasium.make("hexapod_control.envs:Hexapod-v0", **options)
        began = time.process_time()
        env.reset(seed=0)
        reset, ours, bare = time.process_time() - began, 0.0, 0.0
        env.action_space.seed(0)
        model, data = env.unwrapped.world.model, env.unwrapped.world.data
        twin, count = copy.copy(data), round(TICK / model.opt.timestep)
        for action in [size * env.action_space.sample() for _ in range(STEPS)]:
            mujoco.mj_copyData(twin, model, data)
            began = time.process_time()
            mujoco.mj_step(model, twin, count)
            between = time.process_time()
            env.step(action)
            bare, ours = bare + between - began, ours + time.process_time() - between
        print(
            f"{options}, random actions up to {size}: a step {ours / STEPS * 1e3:.2f} ms,"
            f" bare {bare / STEPS * 1e3:.2f} ms, ratio {ours / bare:.2f}; a reset {reset:.2f} s"
        )


if __name__ == "__main__":
    main()
