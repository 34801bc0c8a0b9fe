"""Walking to a pose, placing a foot and playing a sequence: asking for them, and the answers."""
