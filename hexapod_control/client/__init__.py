"""`hexapod_control.Hexapod`: a robot for scripts, in lockstep or over ROS 2."""
