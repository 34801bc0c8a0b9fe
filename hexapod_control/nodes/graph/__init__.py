"""Which nodes make a graph, and starting and ending their processes."""
