"""What surrounds every page: the menu, long work, the warm-up and the lesson banner."""
