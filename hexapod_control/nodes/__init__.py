"""Thin rclpy shells, and the one description of the graph."""
