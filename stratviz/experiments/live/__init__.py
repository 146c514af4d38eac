"""The attack on screen: its answers, its scores and its race, computed while a visitor waits."""
