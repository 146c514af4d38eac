"""What one browser tab has chosen and uploaded, and how that travels in a link."""
