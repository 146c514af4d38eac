"""Methods that choose protectors. They get a graph and pairs, never the hidden model."""
