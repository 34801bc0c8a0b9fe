"""The measurements behind the figures of the manual: `python -m benchmarks` lists them."""
