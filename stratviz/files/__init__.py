"""Reading and writing graphs, pairs and saved work."""
