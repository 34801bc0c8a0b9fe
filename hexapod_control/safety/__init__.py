"""The mode machine, watchdogs and servo health."""
