"""Check the steel connections in an IFC model."""
