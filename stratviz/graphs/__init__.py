"""The graph and pair types, generators and layout."""
