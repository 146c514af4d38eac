"""What StratViz writes: `.stratviz` files, and exports for other programs."""
