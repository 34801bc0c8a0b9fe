"""The cockpit's page and its server, without ROS. The node `cockpit` joins them to the graph.

A page sends `orders` to the `helm`, and is sent frames from the `instruments` and the `chart`.
"""
