"""Whole experiments: settings, the staged pipeline, evaluation, sweeps and the paper's tables."""
