"""Batches of random weighted subgraphs, and the one quantity computed on them: who is saved."""
