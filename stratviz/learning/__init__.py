"""Ways to choose protectors. Each sees a graph and past pairs, never the hidden model."""
