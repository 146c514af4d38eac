"""Plotly figures. No chart holds a visitor's own text."""
