"""From what range sensors publish to records for the map, with no clock, no ROS and no I/O."""
