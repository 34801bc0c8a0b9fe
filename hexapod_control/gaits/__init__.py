"""One file a gait, over a shared stepping core."""
