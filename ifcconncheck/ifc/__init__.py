"""IFC files in, parts, bolts and welds out. The only package that imports ifcopenshell."""
