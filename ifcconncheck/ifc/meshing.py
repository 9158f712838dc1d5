"""An element's meshes. Plain solids are built here, and each other distinct item goes to the kernel once."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

import ifcopenshell
import ifcopenshell.geom
import numpy as np

from ifcconncheck.geometry.mesh import Mesh
from ifcconncheck.geometry.outlines import CIRCLE_SEGMENTS
from ifcconncheck.geometry.prisms import to_micron
from ifcconncheck.geometry.solids import Arrangement, Placed, arranged, unarranged
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.ifc.bodies import before_cuts, body_items, body_representation, is_solid, refuse_loops
from ifcconncheck.ifc.placements import (
    DEEPEST,
    FURTHEST,
    Entity,
    Placements,
    UnreadableError,
    UnusualPlacementError,
)
from ifcconncheck.ifc.plain_solids import PlainSolids
from ifcconncheck.ifc.profiles import Profiles
from ifcconncheck.ifc.units import project_unit

# The first is several times faster and agrees with the second, which takes what it cannot mesh.
KERNELS = ("hybrid-cgal-simple-opencascade", "opencascade")
MOST_ITEMS = 20000  # in one element, so that mapped items which multiply cannot fill the memory
_REFERENCE = re.compile(r"#\d+")


class Mesher:
    def __init__(
        self,
        model: ifcopenshell.file,
        placements: Placements,
        mm_per_metre: float,
        barred: Mapping[int, str],
        announce: Callable[[int], None],
    ) -> None:
        """`announce` hears of each entity before the kernel does; `barred` ones have brought it down."""
        self.model, self.placements, self.mm_per_metre = model, placements, mm_per_metre
        self.barred, self.announce = barred, announce
        self.profiles = Profiles(project_unit(model, "PLANEANGLEUNIT"))
        self.plain = PlainSolids(placements, self.profiles)
        self.settings = ifcopenshell.geom.settings()
        self.settings.set("no-normals", True)
        self.settings.set("circle-segments", CIRCLE_SEGMENTS)
        self._meshes: dict[int | str, Placed | str] = {}
        self._cut: dict[tuple[Mesh, Arrangement], Mesh] = {}
        self._interned: dict[Mesh, Mesh] = {}
        self._maps: dict[int, tuple[Array, list[Entity]]] = {}

    def meshes(self, element: Entity, uncut: bool = False) -> list[Placed]:
        """In the world, with no openings cut. Empty when the element has no body.

        `uncut` leaves out the booleans too, which is far quicker.
        """
        items = body_items(element)
        try:
            world = self.placements.of(element[5])
        except UnusualPlacementError:
            return [self.whole(element)] if items else []
        placed = []
        for item, matrix in self.leaves(items, world):
            mesh, position = self.item(before_cuts(item) if uncut else item)
            placed.append(_rigid(mesh, matrix @ position))
            if len(placed) > MOST_ITEMS:
                raise UnreadableError(f"it has more than {MOST_ITEMS} solids")
        return placed

    def is_placed_plainly(self, element: Entity) -> bool:
        """By local placements alone, with none of its items stretched or mirrored."""
        placement = element.ObjectPlacement
        while placement is not None and placement.is_a("IfcLocalPlacement"):
            placement = placement.PlacementRelTo
        leaves = self.leaves(body_items(element), np.eye(4))
        return placement is None and all(_is_rigid(matrix) for _, matrix in leaves)

    def subtracted(self, element: Entity, solid: Placed, cutters: Sequence[Placed]) -> Placed:
        """One of the element's solids, less these. They go to the kernel as triangles."""
        mesh, world = solid
        arrangement = arranged(cutters, world)
        if (mesh, arrangement) not in self._cut:
            scratch = ifcopenshell.file(schema="IFC4")  # with no units, so in metres

            def triangles(of: Mesh) -> Entity:
                points = scratch.createIfcCartesianPointList3D((of.vertices / self.mm_per_metre).tolist())
                return scratch.createIfcTriangulatedFaceSet(points, None, True, (of.faces + 1).tolist())

            item = whole = triangles(mesh)
            for cutter in (piece.moved(matrix) for piece, matrix in unarranged(arrangement)):
                if (cutter.bounds[0] < mesh.bounds[1]).all() and (cutter.bounds[1] > mesh.bounds[0]).all():
                    item = scratch.createIfcBooleanResult("DIFFERENCE", item, triangles(cutter))
            self._cut[mesh, arrangement] = mesh if item is whole else self._kernel(item, element)[0]
        return self._cut[mesh, arrangement], world

    def leaves(self, items: list[Entity], matrix: Array, depth: int = 0) -> Iterator[tuple[Entity, Array]]:
        for item in items:
            if item.is_a() == "IfcMappedItem":
                if depth > DEEPEST:
                    raise UnreadableError(f"its mapped item #{item.id()} contains itself")
                origin, mapped = self._mapped(item[0])
                inner = self.placements.operator(item[1]).dot(origin)
                yield from self.leaves(mapped, matrix.dot(inner), depth + 1)
            elif item.id() in self._meshes or is_solid(item):
                yield item, matrix

    def _mapped(self, source: Entity) -> tuple[Array, list[Entity]]:
        """A representation map's origin and items."""
        if (number := source.id()) not in self._maps:
            origin, representation = source
            self._maps[number] = self.placements.axes(origin), representation[3]
        return self._maps[number]

    def item(self, item: Entity) -> Placed:
        """Its mesh, and where that stands in the item's axes."""
        number = item.id()
        if number not in self._meshes:
            self._meshes[number] = self.plain.build(item) or self.by_kernel(item)
        meshed = self._meshes[number]
        if isinstance(meshed, str):
            raise UnreadableError(meshed)
        return meshed

    def by_kernel(self, item: Entity) -> Placed | str:
        """Or why it cannot be meshed."""
        # Writing a B-rep out takes as long as meshing it; anything else is quicker to recognise.
        key = item.id() if item.is_a("IfcManifoldSolidBrep") else self.content(item)
        if key not in self._meshes:
            try:
                self._meshes[key] = self._kernel(item)
            except UnreadableError as error:
                self._meshes[key] = str(error)
        return self._meshes[key]

    def content(self, item: Entity) -> str:
        """The item written out, renumbered so that its copies read the same."""
        numbers: dict[str, str] = {}
        text = "".join(map(str, self.model.traverse(item)))
        return _REFERENCE.sub(lambda match: numbers.setdefault(match[0], f"#{len(numbers)}"), text)

    def whole(self, element: Entity) -> Placed:
        """With its openings cut."""
        mesh, matrix = self._kernel(element)
        return _rigid(mesh, matrix)

    def _kernel(self, entity: Entity, stands_for: Entity | None = None) -> Placed:
        """`stands_for` is the model's entity, when this one is only made from it."""
        blamed = stands_for or entity
        if blamed.id() in self.barred:
            raise UnreadableError(f"the geometry kernel {self.barred[blamed.id()]} on #{blamed.id()}")
        whole = entity.is_a("IfcProduct")
        refuse_loops(body_items(entity) if whole else [entity])
        body = body_representation(entity) if whole else None
        for kernel in KERNELS:
            self.announce(blamed.id())
            try:
                shape = ifcopenshell.geom.create_shape(self.settings, entity, body, geometry_library=kernel)
            except RuntimeError:
                continue
            finally:
                self.announce(0)
            geometry = shape.geometry if whole else shape
            vertices = np.frombuffer(geometry.verts_buffer).reshape(-1, 3) * self.mm_per_metre
            faces = np.frombuffer(geometry.faces_buffer, np.int32).reshape(-1, 3).astype(np.int64)
            if len(faces) and np.abs(vertices).max() < FURTHEST:
                matrix = np.array(shape.transformation.matrix).reshape(4, 4).T if whole else np.eye(4)
                matrix[:3, 3] *= self.mm_per_metre
                mesh = Mesh(to_micron(vertices), faces)
                return self._interned.setdefault(mesh, mesh), matrix
        raise UnreadableError(f"the geometry kernel cannot mesh #{blamed.id()}, an {blamed.is_a()}")


def _is_rigid(matrix: Array) -> bool:
    (a, b, c), (d, e, f), (g, h, i) = matrix[:3, :3].tolist()
    determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
    squares = a * a + b * b + c * c + d * d + e * e + f * f + g * g + h * h + i * i
    return bool(abs(determinant - 1) < 1e-6 and abs(squares - 3) < 1e-6)


def _rigid(mesh: Mesh, matrix: Array) -> Placed:
    """Any scale or mirror goes into the mesh, so that every placement is rigid."""
    if _is_rigid(matrix):
        return mesh, matrix
    if not 1e-12 < abs(np.linalg.det(matrix[:3, :3])) < FURTHEST:
        raise UnreadableError("its placement scales it to nothing, or beyond measure")
    rotation, stretch = np.linalg.qr(matrix[:3, :3])
    if np.linalg.det(rotation) < 0:
        rotation, stretch = -rotation, -stretch
    rigid = matrix.copy()
    rigid[:3, :3] = rotation
    faces = mesh.faces if np.linalg.det(stretch) > 0 else np.ascontiguousarray(mesh.faces[:, ::-1])
    return Mesh(np.round(mesh.vertices @ stretch.T, 3), faces, mesh.solids), rigid
