"""The game against the learner, alone or as a class: levels, rounds, rooms and scores. Nothing here draws a page."""
