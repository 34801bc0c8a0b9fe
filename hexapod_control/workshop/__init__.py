"""What `hexapod doctor` and `hexapod calibrate` do with a robot on the table, without ROS."""
