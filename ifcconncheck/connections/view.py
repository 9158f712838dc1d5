"""An attachment between two members, and the questions that recognisers ask of it."""

from functools import cached_property

from ifcconncheck.connections import framing
from ifcconncheck.connections.grouping import Attachment
from ifcconncheck.connections.statics import Statics
from ifcconncheck.connections.structure import Structure
from ifcconncheck.geometry.ends import is_coped
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.model import Part
from ifcconncheck.records import record

BEAMS = ("I", "channel")
TUBES = ("rhs", "chs")
ALIGNED = 0.9  # cosine: within 25 degrees, which takes in a roof's pitch


@record
class Finding:
    type: str
    subtype: str
    evidence: str
    statics: Statics


@record(eq=False)
class View:
    structure: Structure
    at: Attachment

    @cached_property
    def member(self) -> Part:
        return self.structure.parts[self.at.member]

    @cached_property
    def support(self) -> Part:
        return self.structure.parts[self.at.supports[0]]

    def part(self, index: int) -> Part:
        return self.structure.parts[index]

    def axes(self, fitting: int) -> list[Array]:
        """Of this attachment's bolts through a part."""
        return [
            self.structure.stacks[n].bolt.shape.axis
            for n in self.at.bolts
            if fitting in self.structure.stacks[n].parts
        ]

    @cached_property
    def working(self) -> list[int]:
        """The fittings that are more than packing."""
        return sorted(n for n in self.at.fittings if not is_pack(self.structure, n))

    def on(self, member: int) -> list[int]:
        """The working fittings that are bolted or welded to a member, through packs or not."""
        bolted = {
            p for n in self.at.bolts if member in (parts := self.structure.stacks[n].parts) for p in parts
        }
        return [n for n in self.working if n in bolted or self.structure.link(member, n).welded]

    def of_kind(self, *kinds: str) -> list[int]:
        return [n for n in self.working if self.part(n).section.kind in kinds]

    def end_plates(self, member: int) -> list[int]:
        """Plates across a member's end, with bolts through them."""
        part = self.part(member)
        return [
            n
            for n in self.of_kind("plate")
            if self.structure.link(member, n).welded
            and abs(self.part(n).matrix[:3, 1] @ part.axis) > 0.5
            and abs((self.part(n).centre - part.centre) @ part.axis)
            > part.shape.length / 2 - part.section.size
            and self.axes(n)
        ]

    @cached_property
    def flange_plates(self) -> list[int]:
        return [
            n
            for n in self.on(self.at.member)
            if self.part(n).section.kind in ("plate", "tee") and self._on_flange(n)
        ]

    def _on_flange(self, fitting: int) -> bool:
        up = self.member.matrix[:3, 2]
        bolted = [self.structure.stacks[n] for n in self.at.bolts]
        return any(
            {fitting, self.at.member} <= set(stack.parts) and abs(stack.bolt.shape.axis @ up) > ALIGNED
            for stack in bolted
        )

    @property
    def bolted_through(self) -> bool:
        """A bolt passes through both the member and its support."""
        pair = {self.at.member, self.at.supports[0]}
        return any(pair <= set(self.structure.stacks[n].parts) for n in self.at.bolts)

    @property
    def count(self) -> str:
        return f"{len(self.at.bolts)} bolt{'s' * (len(self.at.bolts) != 1)}"

    @property
    def is_nutted(self) -> bool:
        """The member is a rod, with a nut on this end."""
        return (self.at.member, framing.end_near(self.member, self.at.point)) in self.structure.nutted

    @property
    def is_telescoped(self) -> bool:
        """One tube is bolted inside the other."""
        kind = self.member.section.kind
        tubes = kind in TUBES and self.support.section.kind == kind
        return tubes and self.at.stance == "in line" and self.bolted_through

    @property
    def is_coped(self) -> bool:
        """One of the member's flanges stops short of its end."""
        member = self.member
        return member.section.kind in BEAMS and is_coped(member.shape, member.nearer_end(self.at.point))

    @cached_property
    def web_plates(self) -> list[int]:
        """The plates on the member, where one is welded to something or another fitting carries them."""
        plates = [n for n in self.on(self.at.member) if self.part(n).section.kind == "plate"]
        welded = any(link.welded for n in plates for _, link in self.structure.links(n))
        return plates if welded or len(self.working) > len(plates) else []

    def say(self, kind: str, subtype: str, verb: str, statics: Statics) -> Finding:
        return Finding(kind, subtype, f"{self.member.label} {verb} {self.support.label}.", statics)


def is_pack(structure: Structure, index: int) -> bool:
    """A flat or a ring that lies between the same two plies on every bolt, and leads nowhere else."""
    part = structure.parts[index]
    ring = part.section.kind in TUBES and part.shape.length < part.section.size
    if structure.is_member(index) or not (ring or part.section.kind in ("plate", "bar")):
        return False
    stacks = [structure.stacks[n].parts for n in structure.bolts_in(index)]
    if not stacks or any(index in (parts[0], parts[-1]) for parts in stacks):
        return False
    company = set.intersection(*map(set, stacks))
    welded = [(other, link) for other, link in structure.links(index) if link.welded]
    return len(company) > 2 and all(other in company or not structure.is_member(other) for other, _ in welded)
