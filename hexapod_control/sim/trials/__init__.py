"""Where a trial sends the robot, and how it is measured and judged."""
