"""Advice on real stories, our addition: who shares next, whom to contact, and whether that beats counting."""
