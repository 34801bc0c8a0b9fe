"""The parts of the benchmark `doors`."""
