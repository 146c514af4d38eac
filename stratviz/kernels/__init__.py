"""Compiled loops: arrays in, arrays out. None holds the GIL or shares scratch space between calls."""
