"""The theses' experiments, repeated."""
