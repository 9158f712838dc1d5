"""Forces at a member's end, as the user or the model gives them.

They are what the member applies to its joint. x runs from the joint into the member, z is up its web, and
y = z × x. docs/strength.md has the figure.
"""

from ifcconncheck.records import record

FORCES = ("axial", "shear", "moment", "shear_minor", "moment_minor", "torsion")
MINOR_FORCES = FORCES[3:]
MOMENTS = ("moment", "moment_minor", "torsion")  # in N mm; the others are in N
LARGEST = 1e15  # N, N mm or mm: far beyond any structure, and still safe to square


@record(slots=True)
class LoadRow:
    """One row of a loads table, or one end reaction found in the model."""

    member: str  # a GlobalId, a mark or a name
    source: str  # such as "loads.csv line 3"
    axial: float = 0.0  # along x: tension is positive
    shear: float = 0.0  # against z: downward on the support is positive
    moment: float = 0.0  # about y: hogging is positive
    eccentricity: float | None = None  # of the shear from the bolt group's centroid
    at: str = ""  # the other member, where the row is for one connection only
    case: str = ""
    near: tuple[float, float, float] | None = None  # the connection that it is for, or a point at its end
    shear_minor: float = 0.0  # along y
    moment_minor: float = 0.0  # about z
    torsion: float = 0.0  # about x
    # A row of six forces is in the section's axes. One of three has its shear in the vertical plane,
    # even where the section is rolled, as a purlin's is.
    section_axes: bool = False
    web: tuple[float, float, float] | None = None  # its own z in the world, where that may not be the steel's
    far_side: bool = False  # it was given for the other member of a splice or a lap
    unusable: str = ""  # why its forces could not be read or placed; it then has none
    assumed: tuple[str, ...] = ()  # sentences on what had to be assumed to read it

    @property
    def forces(self) -> tuple[float, ...]:
        """In the order of `FORCES`."""
        return self.axial, self.shear, self.moment, self.shear_minor, self.moment_minor, self.torsion
