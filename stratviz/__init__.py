"""StratViz."""
