"""The robot's one picture of the ground, and the rules for its feet and its body that follow."""
