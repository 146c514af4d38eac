"""The hidden model: how news really spreads, and the pairs and scores that follow from it."""
