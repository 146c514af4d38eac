"""The picture of a graph: what it shows, the Streamlit component and its JavaScript."""
