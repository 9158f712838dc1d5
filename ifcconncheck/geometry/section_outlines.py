"""What a cross-section's outline shows: its kind, its thicknesses and its moduli."""

from functools import lru_cache

import shapely

from ifcconncheck.geometry.mesh import Region, polygons
from ifcconncheck.geometry.vectors import Pair


def chords(region: Region, *lines: tuple[Pair, Pair]) -> list[float]:
    """How much of each line lies in the region."""
    lengths: list[float] = shapely.length(shapely.intersection(region, shapely.linestrings(lines))).tolist()
    return lengths


@lru_cache(maxsize=2000)
def recognise(region: Region) -> tuple[str, int, bool]:
    """The kind; how many quarter turns about x stand it upright; and whether to mirror y after that."""
    if region.is_empty or region.area < 1e-6:
        return "other", 0, False
    left, bottom, right, top = region.bounds
    width, depth, hull = right - left, top - bottom, region.convex_hull
    rounded = abs(width - depth) < 0.1 * depth and hull.area < 0.85 * width * depth
    hollow = sum(shapely.Polygon(ring).area for part in polygons(region) for ring in part.interiors)
    if hollow > 0.2 * hull.area and region.area + hollow > 0.9 * hull.area:
        return "chs" if rounded else "rhs", int(width > depth + 0.5), False
    if region.area > 0.9 * hull.area or _is_drilled_plate(region, width, depth):
        flat = max(width, depth) >= 2.4 * min(width, depth)
        return "plate" if flat else "bar", int(width > depth + 0.5), False
    inset = 0.6 * region.area / region.length
    filled = chords(  # bottom, right, top, left: a quarter turn brings each to the place of the one before
        region,
        ((left, bottom + inset), (right, bottom + inset)),
        ((right - inset, bottom), (right - inset, top)),
        ((left, top - inset), (right, top - inset)),
        ((left + inset, bottom), (left + inset, top)),
    )
    sides = [length / whole for length, whole in zip(filled, (width, depth, width, depth), strict=True)]
    for turns in range(4):
        below, front, above, back = (sides[(turns + n) % 4] for n in range(4))
        across_web, along_web = (width, depth) if turns % 2 == 0 else (depth, width)
        if below > 0.75 and above > 0.75 and back > 0.75 and front < 0.75:
            return "channel", turns, False
        if above > 0.75 and max(front, back) < 0.5:
            stem = below * across_web < 6 * region.area / region.length
            return "tee" if stem else "I", turns, False
        if below > 0.75 and above < 0.5 and along_web >= across_web - 0.5 and (back > 0.75) != (front > 0.75):
            return "angle", turns, front > 0.75
    return "other", 0, False


def _is_drilled_plate(region: Region, width: float, depth: float) -> bool:
    """A slice through holes leaves a row of rectangles."""
    parts = polygons(region)
    return len(parts) > 1 and all(
        part.area > 0.95 * part.envelope.area
        and part.bounds[2 + (depth < width)] - part.bounds[depth < width] > 0.95 * min(width, depth)
        for part in parts
    )


@lru_cache(maxsize=2000)
def moduli(region: Region) -> tuple[float, float]:
    """Elastic and plastic, about the horizontal axis."""
    left, bottom, right, top = region.bounds
    centre, inertia = region.centroid.y, 0.0
    for part in polygons(shapely.orient_polygons(region)):
        for ring in (part.exterior, *part.interiors):
            y, z = (shapely.get_coordinates(ring) - (0, centre)).T
            inertia += ((y[:-1] * z[1:] - y[1:] * z[:-1]) * (z[:-1] ** 2 + z[:-1] * z[1:] + z[1:] ** 2)).sum()
    low, high, level = bottom, top, centre
    for _ in range(12):
        lower = shapely.clip_by_rect(region, left - 1, bottom - 1, right + 1, level)
        if abs(lower.area / region.area - 0.5) < 0.002:
            break
        low, high = (level, high) if lower.area < region.area / 2 else (low, level)
        level = (low + high) / 2
    plastic = 2 * lower.area * (centre - lower.centroid.y) if lower.area else 0.0
    return inertia / 12 / max(top - centre, centre - bottom), plastic
