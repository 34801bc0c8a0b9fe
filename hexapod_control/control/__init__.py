"""The stages wired together, for the nodes, trials and replay alike."""
