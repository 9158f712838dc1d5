"""An element's parts with their openings applied: its own, and those of the assemblies that hold it."""

from collections import defaultdict
from collections.abc import Sequence

from ifcconncheck.geometry.holes import Drill
from ifcconncheck.geometry.mesh import is_closed
from ifcconncheck.geometry.openings import sort_openings
from ifcconncheck.geometry.solids import Placed, arranged, as_one
from ifcconncheck.ifc.meshing import Mesher
from ifcconncheck.ifc.placements import Entity
from ifcconncheck.ifc.relations import Relations


class Voids:
    def __init__(self, mesher: Mesher, relations: Relations) -> None:
        self.mesher, self.relations = mesher, relations
        self._voiding: dict[int, list[Entity]] = defaultdict(list)
        for relation in mesher.model.by_type("IfcRelVoidsElement"):
            if relation[4] is not None:
                self._voiding[relation[4].id()].append(relation)

    def applied(self, element: Entity, solids: Sequence[Placed], whole: bool) -> tuple[Placed, list[Drill]]:
        """Copes and notches are cut, and bolt holes are read rather than subtracted.

        `whole` says that these solids are all that the element has.
        """
        mesh, world = body = as_one(solids)
        if not self._voiding:
            return body, []
        own = self._voiding.get(element.id(), [])
        inherited = [
            r for above in self.relations.ancestors(element) for r in self._voiding.get(above.id(), ())
        ]
        openings = [
            (relation, solid) for relation in (*own, *inherited) for solid in self.mesher.meshes(relation[5])
        ]
        if not openings:
            return body, []
        drills, cuts = sort_openings(mesh, arranged([solid for _, solid in openings], world))
        moved = [drill.moved(world) for drill in drills]
        if not cuts:
            return body, moved
        cutting = {openings[n][0].id() for n in cuts}
        mixed = sum(relation.id() in cutting for relation, _ in openings) > len(cuts)
        # The holes are taken out of the file for the kernel, so no other part may need them.
        alone = whole and not inherited and not self.relations.holds_others(element)
        if alone and not mixed and self._suits_the_kernel(element):
            self._voiding[element.id()] = [relation for relation in own if relation.id() in cutting]
            for relation in own:
                if relation.id() not in cutting:
                    self.mesher.model.remove(relation)
            return self.mesher.whole(element), moved
        cutters = [openings[n][1] for n in cuts]
        return as_one([self.mesher.subtracted(element, solid, cutters) for solid in solids]), moved

    def _suits_the_kernel(self, element: Entity) -> bool:
        """It cuts true curves quickest, but misplaces a stretched item and needs each item to be closed."""
        return self.mesher.is_placed_plainly(element) and all(
            is_closed(mesh) for mesh, _ in self.mesher.meshes(element)
        )
