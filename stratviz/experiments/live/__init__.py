"""What must be computed while a visitor waits: one attack, its race, the toy graph and time estimates."""
