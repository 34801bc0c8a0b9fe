"""One policy, first in the Gymnasium environment and then as a gait through the real drivers.

In this folder, `hexapod sim --gait policy:HighSteps --terrain kerb:4 --viewer` shows it.
"""

import gymnasium
import numpy as np

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.extend import LIFTED, Policy
from hexapod_control.sim.trial import TrialSpec, run_trial


class HighSteps(Policy):
    """Raises each foot that the tripod has lifted by 2 cm more. A trained model would go here."""

    actions, gait, scale = "feet", "tripod", 0.02

    def act(self, observation):
        offsets = np.zeros((6, 3))
        offsets[:, 2] = observation[LIFTED]
        return offsets.ravel()


if __name__ == "__main__":
    policy, total, over = HighSteps(), 0.0, False
    options = {"actions": policy.actions, "gait": policy.gait, "scale": policy.scale}
    env = gymnasium.make("hexapod_control.envs:Hexapod-v0", max_episode_steps=150, **options)
    observation, _ = env.reset(seed=0)
    while not over:
        observation, reward, terminated, truncated, _ = env.step(policy.act(observation))
        total, over = total + reward, terminated or truncated
    print(f"Return in the environment: {total:.0f} of 150")

    result = run_trial(TrialSpec(load_robot(), Settings(gait="__main__:HighSteps"), "kerb:4"))
    print(f"As a gait, in simulation: {result.outcome} at {result.speed_mps:.3f} m/s")
