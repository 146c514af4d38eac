"""A simulated log to try the app with. It comes with no graph, and is laid out as twarc-csv exports retweets."""

from functools import cache

import numpy as np

from stratviz.diffusion.model import ModelOptions, hidden_model
from stratviz.diffusion.stories import StoryOptions, simulate_stories
from stratviz.files.output.exports import table_csv
from stratviz.graphs.generators import GeneratorOptions, generate
from stratviz.options import stream

NAME = "simulated-example.csv"
PEOPLE = GeneratorOptions(generator="communities", size=400, mean_degree=5, groups=8)
MODEL = ModelOptions(
    triggering="strong-weak", strong_share=0.25, strong_probability=0.6, weak_probability=0.03, delays="exponential"
)
STORIES = 400
FIRST_DAY = np.datetime64("2024-03-01T00:00:00")
SPAN = 4 * 86_400  # seconds; the log ends there, in the middle of its last stories
STEP = 240  # seconds to a time unit of the model
OUTSIDERS = 2.0  # people a story who hear it outside the network
OUTSIDE_DELAY = 3600  # seconds, on average
DELETED = 300  # one row in so many has lost its author


@cache
def example_log() -> bytes:
    """Each story starts at one person, and again at a few who hear it elsewhere. Some do that far more than others."""
    graph, rng = generate(PEOPLE), stream(0, "example log")
    eagerness = rng.lognormal(0, 1.2, graph.n_nodes)
    sparks = 1 + rng.poisson(OUTSIDERS, STORIES)
    story_of = np.repeat(np.arange(STORIES), sparks)
    delays = rng.exponential(OUTSIDE_DELAY, len(story_of))
    delays[np.cumsum(sparks) - sparks] = 0
    lit = np.sort(rng.uniform(0, SPAN, STORIES))[story_of] + delays
    starters = rng.choice(graph.n_nodes, (len(story_of), 1), p=eagerness / eagerness.sum()).astype(np.int32)
    spreads = simulate_stories(hidden_model(graph, MODEL), list(starters), StoryOptions())

    spark = np.repeat(spreads.numbers, np.diff(spreads.start))
    seconds = (lit[spark] + STEP * spreads.times).astype(np.int64)
    shares = sorted(zip(seconds.tolist(), story_of[spark].tolist(), spreads.nodes.tolist(), strict=True))
    rows: list[dict[str, str]] = []
    originals: dict[int, str] = {}
    shared = set()
    for second, story, person in shares:
        if second > SPAN or (story, person) in shared:
            continue
        shared.add((story, person))
        post = str(70_000 + len(rows))
        original = originals.setdefault(story, post)
        row = {
            "id": post,
            "referenced_tweets.retweeted.id": "" if original == post else original,
            "author.username": f"sim_{person:03}" if (len(rows) + 1) % DELETED else "",
            "created_at": f"{FIRST_DAY + second}.000Z",
            "text": f"Simulated story {story + 1}",
        }
        rows.append(row)
    return table_csv(rows)
