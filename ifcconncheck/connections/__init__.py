"""The graph of members, fittings and fasteners, and the connections found in it."""
