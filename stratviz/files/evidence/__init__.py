"""What learners learn from, to and from files."""
