"""What the rules made of one joint. Bolts, parts and cases are counted as the joint counts them."""

from dataclasses import field

from ifcconncheck.geometry.vectors import Triple
from ifcconncheck.mechanics.subjects import Sketch
from ifcconncheck.records import record
from ifcconncheck.rules import Verdict


@record(slots=True)
class Instance:
    """A rule's governing instance."""

    rule: str
    verdict: Verdict
    case: int | None = None
    bolts: tuple[int, ...] = ()  # all that fail, the governing one first; else the governing ones
    parts: tuple[int, ...] = ()
    sketch: Sketch | None = field(default=None, compare=False)
    assumed: tuple[str, ...] = ()  # the facts read that rest on an assumed grade
    in_doubt: bool = False  # it fails, but would pass in another grade
    advisory: bool = False  # it fails only under a code's least action, which rests on the member as drawn
    trial: int | None = field(default=None, compare=False)
    # Where it was tried on several parts: each with its greatest utilisation, and the case of that.
    by_part: tuple[tuple[int, float, int], ...] = field(default=(), compare=False)


@record(slots=True)
class Capacity:
    """The force of one kind, acting alone, at which the first check reaches its limit."""

    action: str  # axial, shear or moment
    value: float
    governs: Instance
    efficiency: float | None = None  # of a lap or butt, against the same plate with no holes
    whole: bool = True  # False where a check could not be made, as of a weld with no size
    member: float | None = None  # the supported member's own resistance to this force
    least: float | None = None  # the code's minimum action, were the joint given a force of this kind
    compression: bool = False  # an axial capacity is one in tension, but for a base's

    @property
    def name(self) -> str:
        """Tension, compression, shear or moment."""
        return self.action if self.action != "axial" else "compression" if self.compression else "tension"

    @property
    def share(self) -> float | None:
        return self.value / self.member if self.member else None

    @property
    def below_least(self) -> bool:
        return self.value < (self.least or 0.0)


@record(slots=True)
class WeldSize:
    """The weld of one size between two parts on the load path. Sizes are legs of fillets, in mm."""

    parts: tuple[int, int]
    size: float | None  # from the model or the settings; None with neither, and where it is full strength
    full_strength: bool
    assumed: bool  # the model does not draw it
    length: float | None
    needed: float | None  # the least that passes; None with no force, and infinite where no fillet would
    develops: float | None  # as strong as the attached part
    utilisation: float | None = None


@record(slots=True)
class Assessment:
    instances: tuple[Instance, ...]
    capacities: tuple[Capacity, ...] = ()
    # Under the governing case, or else at capacity: each bolt's push on each part, and its tension.
    pushes: tuple[tuple[int, int, Triple], ...] = ()
    tensions: tuple[tuple[int, float], ...] = ()
    shown_case: int | None = None
    gaps: tuple[str, ...] = ()  # what the loads need that no rule checks
    disabled: tuple[str, ...] = ()  # the rules that would have applied, had the ruleset not dropped them
    welds: tuple[WeldSize, ...] = ()
