"""Graph files: one module for each format, and the choice between them."""
