"""A small frame of standard details, with a few faults planted in it."""
