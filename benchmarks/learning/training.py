"""Train PPO of Stable-Baselines3 on joint goals, and walk the result as a gait beside `tripod`.

The trainer is no dependency of ours: `pip install stable-baselines3` first. It uses one core.
"""

import argparse
from statistics import mean
from time import process_time

import torch
from stable_baselines3 import PPO
from stable_baselines3.common.callbacks import BaseCallback
from stable_baselines3.common.env_util import make_vec_env

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.extend import Policy
from hexapod_control.sim.trial import TrialSpec, run_trial

TERRAINS = ("flat", "blocks")
ENVIRONMENTS = 4


class Trained(Policy):
    """The gait `__main__:Trained`."""

    actions = "joints"
    model: PPO

    def act(self, observation):
        return self.model.predict(observation, deterministic=True)[0]


class Stopwatch(BaseCallback):
    """Keeps each episode's return, and ends the training after so much processor time."""

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self.returns, self._end = [], process_time() + seconds

    def _on_step(self) -> bool:
        self.returns += [info["episode"]["r"] for info in self.locals["infos"] if "episode" in info]
        return process_time() < self._end


def train(minutes: float) -> PPO:
    torch.set_num_threads(1)
    options = {"actions": Trained.actions, "terrain": TERRAINS}
    envs = make_vec_env("hexapod_control.envs:Hexapod-v0", ENVIRONMENTS, 0, env_kwargs=options)
    tuning = {"n_steps": 512, "batch_size": 256, "gamma": 0.97, "learning_rate": 5e-4}
    model = PPO("MlpPolicy", envs, **tuning, policy_kwargs={"log_std_init": -1.0}, seed=0)
    model.learn(10**9, watch := Stopwatch(60 * minutes))
    returns, fifth = watch.returns, max(len(watch.returns) // 5, 1)
    means = [round(mean(returns[at : at + fifth])) for at in range(0, len(returns), fifth)]
    print(f"{model.num_timesteps} steps, {len(returns)} episodes; return by fifths: {means[:5]}")
    return model


def compare(runs: int) -> None:
    for terrain in TERRAINS:
        for gait in ("__main__:Trained", "tripod"):
            spec = {"robot": load_robot(), "settings": Settings(gait), "terrain": terrain}
            results = [run_trial(TrialSpec(**spec, duration=20, seed=s)) for s in range(runs)]
            print(
                f"{terrain}, {gait}: {sum(r.completed for r in results)} of {runs} completed,"
                f" {mean(r.vx_mps for r in results):.3f} m/s forward,"
                f" worst tilt {max(r.max_tilt_deg for r in results):.1f}°,"
                f" slip {mean(r.foot_slip_m for r in results):.2f} m;"
                f" {sorted({r.outcome for r in results})}"
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=8.5, help="of processor time")
    parser.add_argument("--runs", type=int, default=4, help="trials of each gait on each terrain")
    parser.add_argument("--save", metavar="FILE", help="keep the trained model")
    arguments = parser.parse_args()
    Trained.model = train(arguments.minutes)
    if arguments.save:
        Trained.model.save(arguments.save)
    compare(arguments.runs)
