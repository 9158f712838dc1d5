"""The units in which a model gives forces and moments."""

import ifcopenshell

from ifcconncheck.ifc.units import si_size
from ifcconncheck.records import record


@record
class ForceUnits:
    force: float  # N
    moment: float  # N mm
    assumed: tuple[str, ...] = ()  # what to say if a moment is read, where the project gives moments no unit


def force_units(model: ifcopenshell.file, scale: float) -> ForceUnits:
    """The project's own. A file may hold other units too, which single properties use."""
    assignment = next((project.UnitsInContext for project in model.by_type("IfcProject")), None)
    units = {getattr(unit, "UnitType", None): unit for unit in (assignment.Units if assignment else ())}
    force = si_size(units["FORCEUNIT"]) if "FORCEUNIT" in units else 1.0
    if "TORQUEUNIT" in units:
        return ForceUnits(force, 1000 * si_size(units["TORQUEUNIT"]))
    assumed = (
        "The model declares no unit of moment, so its unit of force times its unit of length was assumed: "
        f"a moment of 1 was read as {force * scale / 1e6:g} kNm. "
        "If that is wrong, give the forces with --loads."
    )
    return ForceUnits(force, force * scale, (assumed,))
