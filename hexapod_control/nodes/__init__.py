"""The ROS 2 nodes, one a file. Each is a thin shell round an object that needs no ROS."""
