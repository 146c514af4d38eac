"""Many experiments at once: grids of settings, a Dask cluster and the paper's tables."""
