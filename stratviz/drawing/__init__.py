"""Pictures of a graph, without Streamlit: which nodes to draw, where, and how each role looks."""
