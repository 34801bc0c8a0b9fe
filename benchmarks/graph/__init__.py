"""What the ROS graph costs in real time."""
