"""The outlines of profiles, in the file's own units."""

import math
from collections.abc import Callable

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import polygons
from ifcconncheck.geometry.outlines import Corner, circle, rounded
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.ifc.curves import Curves, NotPlainError
from ifcconncheck.ifc.placements import DEEPEST, Entity, UnreadableError, optional

Area = list[Array]  # its outer loop, and then those of its voids

STEEPEST_TAPER = 0.35  # radians; a greater figure must be in degrees, whatever the file's unit
MOST_AREAS = 1000  # so that composite profiles which multiply cannot fill the memory


class Profiles:
    def __init__(self, angle_unit: float) -> None:
        self.curves = Curves(angle_unit)

    def areas(
        self, profile: Entity, unusual: Callable[[Entity], list[Area]] | None = None, depth: int = 0
    ) -> list[Area]:
        """One, unless it is composite. `unusual` draws any kind of profile that is not known here."""
        if depth > DEEPEST:
            raise UnreadableError("a profile is derived from itself")
        if profile.is_a("IfcCompositeProfileDef"):
            areas: list[Area] = []
            for inner in profile.Profiles:
                areas += self.areas(inner, unusual, depth + 1)
                if len(areas) > MOST_AREAS:
                    raise UnreadableError(f"its profile has more than {MOST_AREAS} pieces")
            return areas
        if profile.is_a("IfcDerivedProfileDef"):
            implied = profile.is_a("IfcMirroredProfileDef")
            matrix = (
                np.diag([-1.0, 1, 1, 1]) if implied else self.curves.placements.operator(profile.Operator)
            )
            parent = self.areas(profile.ParentProfile, unusual, depth + 1)
            return [[loop @ matrix[:2, :2].T + matrix[:2, 3] for loop in area] for area in parent]
        try:
            return self._plain(profile)
        except NotPlainError:
            if unusual is None:
                raise
            return unusual(profile)

    def _plain(self, profile: Entity) -> list[Area]:
        points = self.curves.points
        match profile.is_a():
            case "IfcCenterLineProfileDef":
                line = shapely.LineString(points(profile.Curve))
                return areas_of(line.buffer(profile.Thickness / 2, cap_style="flat", join_style="mitre"))
            case _ if profile[0] != "AREA":
                raise NotPlainError
            case "IfcArbitraryClosedProfileDef":
                return [[points(profile[2])]]
            case "IfcArbitraryProfileDefWithVoids":
                return [[points(curve) for curve in (profile[2], *profile[3])]]
        return [[self.curves.placed(loop, profile.Position) for loop in self._parametric(profile)]]

    def _parametric(self, p: Entity) -> Area:
        """Centred on its box, as IFC has it."""
        if any(isinstance(size, float) and size < 0 for size in p):
            raise NotPlainError
        match p.is_a():
            case "IfcRectangleProfileDef":
                return [_rectangle(p.XDim, p.YDim, None)]
            case "IfcRoundedRectangleProfileDef":
                return [_rectangle(p.XDim, p.YDim, p.RoundingRadius)]
            case "IfcRectangleHollowProfileDef":
                inside = p.XDim - 2 * p.WallThickness, p.YDim - 2 * p.WallThickness, p.InnerFilletRadius
                return [_rectangle(p.XDim, p.YDim, p.OuterFilletRadius), _rectangle(*inside)]
            case "IfcCircleProfileDef":
                return [circle(p.Radius)]
            case "IfcCircleHollowProfileDef":
                return [circle(p.Radius), circle(p.Radius - p.WallThickness)]
            case "IfcIShapeProfileDef":
                upper = self._flange(p, p.WebThickness / 2, p.OverallWidth / 2, p.OverallDepth / 2)
                return [rounded(_mirrored(_mirrored(upper, 1, -1), -1, 1))]
            case "IfcUShapeProfileDef":
                back, top = -p.FlangeWidth / 2, p.Depth / 2
                upper = [*self._flange(p, back + p.WebThickness, -back, top), (back, top, None)]
                return [rounded(_mirrored(upper, 1, -1))]
            case "IfcTShapeProfileDef" if not p.WebSlope:
                web, top = p.WebThickness / 2, p.Depth / 2
                right = [(web, -top, p.WebEdgeRadius), *self._flange(p, web, p.FlangeWidth / 2, top)]
                return [rounded(_mirrored(right, -1, 1))]
            case "IfcLShapeProfileDef" if not p.LegSlope:
                x, y, t, toe = (p.Width or p.Depth) / 2, p.Depth / 2, p.Thickness, p.EdgeRadius
                inner = [(x, t - y, toe), (t - x, t - y, p.FilletRadius), (t - x, y, toe)]
                return [rounded([(-x, -y, None), (x, -y, None), *inner, (-x, y, None)])]
        raise NotPlainError

    def _flange(self, p: Entity, web: float, toe: float, top: float) -> list[Corner]:
        """From the root to the top of the toe. A sloped one has its thickness half way along the outstand."""
        given = optional(p, "FlangeSlope") or 0.0
        slope = given * self.curves.angle_unit
        rise = (toe - web) / 2 * math.tan(slope if slope < STEEPEST_TAPER else math.radians(given % 90))
        under = top - p.FlangeThickness
        edge = optional(p, "FlangeEdgeRadius") or optional(p, "EdgeRadius")
        # Tables give toe radii that a thin, sloping toe has no room for.
        edge = edge and min(edge, p.FlangeThickness - rise)
        return [(web, under - rise, p.FilletRadius), (toe, under + rise, edge), (toe, top, None)]


def areas_of(region: object) -> list[Area]:
    return [[shapely.get_coordinates(ring) for ring in shapely.get_rings(part)] for part in polygons(region)]


def _rectangle(width: float, depth: float, radius: float | None) -> Array:
    return rounded([(x * width / 2, y * depth / 2, radius) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])


def _mirrored(corners: list[Corner], sign_x: int, sign_y: int) -> list[Corner]:
    """The mirror image, walked backwards, and then the corners themselves."""
    return [*((sign_x * x, sign_y * y, radius) for x, y, radius in reversed(corners)), *corners]
