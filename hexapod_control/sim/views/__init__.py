"""A window on a simulation, and a video of one."""
