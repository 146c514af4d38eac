"""The φ `cascades`, our addition: each edge's chance and delay, fitted to a log of past stories."""
