"""The text files that users write: settings and loads tables."""
