"""What every node is built on: the event loop, topics, parameters and diagnostics."""
