"""Simulated stories are shortest paths in the hidden model's own worlds."""

import networkx as nx
import numpy as np
import pytest
from brute_force import random_graph

from stratviz.diffusion import stories as module
from stratviz.diffusion.model import ModelOptions, hidden_model
from stratviz.diffusion.stories import StoryOptions, simulate_stories
from stratviz.options import stream_key

GRAPH = random_graph(np.random.default_rng(0), 40, 140)
STARTERS = [np.array([story % 40, (story + 7) % 40], np.int32) for story in range(200)]


@pytest.mark.parametrize("values", [{}, {"triggering": "linear-threshold", "delays": "reference"}, {"delays": "unit"}])
def test_each_share_comes_at_its_distance_from_the_starters(values, monkeypatch):
    monkeypatch.setattr(module, "BLOCK", 50)
    model = hidden_model(GRAPH, ModelOptions(**values))
    worlds = model.draw(stream_key(0, "story worlds"), 30)
    for k, story in enumerate(simulate_stories(model, STARTERS[:30], StoryOptions())):
        world, edges = nx.empty_graph(40, nx.DiGraph), worlds.edges_of(k)
        world.add_weighted_edges_from(zip(GRAPH.sources[edges], GRAPH.targets[edges], worlds.delays_of(k), strict=True))
        expected = nx.multi_source_dijkstra_path_length(world, set(STARTERS[k].tolist()))
        assert dict(story) == {str(node): time for node, time in expected.items()}


def test_unseen_shares_are_left_out_but_still_pass_the_story_on():
    model = hidden_model(GRAPH, ModelOptions())
    whole, part = (simulate_stories(model, STARTERS, StoryOptions(unseen=share)).to_frame() for share in (0, 0.3))
    assert len(part.merge(whole)) == len(part) == pytest.approx(0.7 * len(whole), rel=0.05)
