"""The steel in a model, as read. Lengths are mm in the model's world coordinates."""

import re
from functools import cached_property
from typing import Literal

from ifcconncheck.geometry.bolt_shapes import BoltShape
from ifcconncheck.geometry.holes import Drill
from ifcconncheck.geometry.index import Box
from ifcconncheck.geometry.mesh import Mesh
from ifcconncheck.geometry.sections import Section, Shape
from ifcconncheck.geometry.vectors import Array, Pair, Triple, to_world, triple
from ifcconncheck.loads.rows import LoadRow
from ifcconncheck.records import record

# The reasons for leaving an element out that later stages act on.
NOT_STEEL = "not steel"
SECONDARY = "a railing, tread, sheeting or cast-in item"
COPY = "a copy of another part, in the same place"
OUT_OF_SCALE = "it is far too large to be a steel section"


@record(slots=True)
class Element:
    """Where something stands in the files."""

    id: str  # its GlobalId, with "~2" and so on added when that repeats, or "~p2" for its second part
    source: int  # which of the audit's files
    entity: int  # its #number there
    ifc_class: str
    name: str

    @property
    def global_id(self) -> str:
        return self.id.partition("~")[0]


@record(eq=False)
class Part:
    element: Element
    shape: Shape
    matrix: Array  # rigid: the shape's own axes in the world
    name: str = ""  # its element's, unless that says nothing
    mark: str = ""
    profile: str = ""
    material: str = ""
    grade: str | None = None  # a key of the grades table
    stated_strength: Pair | None = None  # fy and fu, where the model spells them out
    assembly: str | None = None
    assembly_mark: str = ""
    storey: str = ""
    drills: tuple[Drill, ...] = ()  # holes given as openings, which the mesh does not show
    hint: Literal["", "hardware", "anchor"] = ""
    pieces: tuple[Element, ...] = ()  # the other plates of a built-up member

    @cached_property
    def id(self) -> str:
        return self.element.id

    @cached_property
    def label(self) -> str:
        """What a checker would call it."""
        name = self.name
        if self.mark or not name:
            section = self.section
            return self.mark or self.profile or f"{section.kind} {section.depth:.0f}x{section.width:.0f}"
        if family := re.fullmatch(r"[^:]+:(.+):(\d+)", name):  # Revit's family, type and number
            return f"{family[1]} {family[2]}"
        # A word such as BEAM tells one member from another only with its section.
        generic = name.isalpha() and len(name) > 2 and self.profile not in ("", name)
        return f"{name} {self.profile}" if generic else name

    @cached_property
    def names(self) -> tuple[str, ...]:
        """All that a loads table or a setting may call it."""
        known = (
            self.id,
            self.element.global_id,
            self.mark,
            self.element.name,
            self.label,
            self.assembly_mark,
        )
        return tuple(dict.fromkeys(name for name in known if name))

    @cached_property
    def order(self) -> tuple[str, Triple]:
        """Settles a tie between two parts the same way in every export."""
        return self.label, triple(self.centre, 0)

    @cached_property
    def section(self) -> Section:
        return self.shape.section

    @cached_property
    def axis(self) -> Array:
        return self.matrix[:3, 0].copy()

    @cached_property
    def turn(self) -> Array:
        return self.matrix[:3, :3].copy()

    @cached_property
    def half_section(self) -> Array:
        """From its centre line to the side of its box, and to the top."""
        result: Array = (self.turn * self.shape.half).T[1:].copy()
        return result

    @cached_property
    def centre(self) -> Array:
        return self.matrix[:3, 3].copy()

    @property
    def box(self) -> Box:
        return self.matrix, self.shape.half

    @property
    def vertices(self) -> Array:
        return to_world(self.matrix, self.shape.mesh.vertices)

    def nearer_end(self, point: Array) -> int:
        """+1 or -1."""
        return 1 if (point - self.centre).dot(self.axis) > 0 else -1

    def end(self, sense: int) -> Array:
        """The middle of the end at +x or -x."""
        return self._ends[sense > 0]

    @cached_property
    def _ends(self) -> tuple[Array, Array]:
        half = self.shape.length / 2 * self.axis
        return self.centre - half, self.centre + half


@record(slots=True)
class BoltSpec:
    """What the model says a bolt is. None means that it does not say."""

    d: float
    length: float
    grade: str | None = None
    hole: float | None = None
    kind: Literal["bolt", "rivet", "anchor", "stud", "hole"] = "bolt"
    countersunk: bool = False
    preloaded: bool = False
    slip_critical: bool = False
    threads_in_plane: bool | None = None


@record(eq=False, slots=True)
class Bolt:
    """One bolt, or one marker for a hole. An element may hold many."""

    id: str
    element: Element
    spec: BoltSpec
    shape: BoltShape
    slot: Array | None = None  # the elongation that its properties give one ply's hole
    designation: str = ""  # its standard, or else its name: what the settings can give a grade to


@record(eq=False)
class Weld:
    element: Element
    size: float | None  # leg
    site: bool
    edges: Array  # (n, 2, 3): of its solid, or its line; empty when it has no shape
    joins: tuple[int, ...] = ()  # entity numbers, where the model relates it to parts
    butt: bool = False  # then `size` is its penetration, and None means the whole thickness

    @property
    def points(self) -> Array:
        return self.edges.reshape(-1, 3)


@record(eq=False)
class Pad:
    """Concrete or grout under a column's base plate: a footing, pedestal, pile cap, slab or bedding."""

    element: Element
    mesh: Mesh
    matrix: Array  # rigid: the mesh's axes in the world
    material: str = ""
    cube: float | None = None  # strengths in MPa: both are known, or neither
    cylinder: float | None = None
    grout: bool = False


@record(slots=True)
class LeftOut:
    """An element that took no part in the audit."""

    element: Element
    reason: str
    steel: bool = False
    unreadable: bool = False
    box: Array | None = None  # roughly where an unreadable element is: least and greatest corner
    assembly: str | None = None
    touches: tuple[str, ...] = ()  # the parts that its box touches
    copy_of: str = ""  # the part that was checked in its place


@record
class GridLine:
    tag: str
    family: int  # lines of one family do not cross
    start: Pair
    end: Pair


@record
class ModelFile:
    name: str
    path: str  # as given; empty for a model passed in memory
    sha256: str
    schema: str
    exporter: str
    timestamp: str
    project: str  # GlobalId
    length_unit: float  # mm in one unit of the file
    notes: tuple[str, ...] = ()


@record(eq=False)
class Model:
    files: tuple[ModelFile, ...]
    parts: tuple[Part, ...]
    bolts: tuple[Bolt, ...]
    welds: tuple[Weld, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    grids: tuple[GridLine, ...] = ()
    reactions: tuple[LoadRow, ...] = ()
    pads: tuple[Pad, ...] = ()
