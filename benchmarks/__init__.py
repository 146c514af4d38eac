"""Speed and quality against their targets. Run `python -m benchmarks` from the project's folder."""
