"""The φ `learned`, our addition: one chance for each edge, fitted to the pairs alone."""
