"""Statics that hold under any design code."""
