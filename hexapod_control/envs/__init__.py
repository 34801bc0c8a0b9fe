"""`gymnasium.make("hexapod_control.envs:Hexapod-v0")`. Importing this package registers it."""

import gymnasium

gymnasium.register("Hexapod-v0", f"{__name__}.hexapod:HexapodEnv", max_episode_steps=600)
