"""Shapes, sections, outlines and contacts, in plain numpy and shapely."""
