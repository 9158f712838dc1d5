"""The elastic methods for bolt groups and welds: rigid plates on equal springs."""

import numpy as np

from ifcconncheck.geometry.vectors import Array, across, cross, cross_rows, norm, unit


def bolt_shears(points: Array, normal: Array, force: Array, moment: Array) -> Array:
    """The force on each bolt in the group's plane. `moment` is about the centroid."""
    arms = points - points.mean(0)
    arms = arms - np.outer(arms @ normal, normal)
    polar = float((arms**2).sum())
    shears: Array = np.tile(across(force, normal) / len(points), (len(points), 1))
    return shears + cross_rows(normal, arms) * float(moment @ normal) / polar if polar > 1 else shears


def bolt_tensions(levers: Array, moment: float) -> Array:
    """Tension grows with the distance from the line about which the plate turns."""
    levers = levers.clip(0)
    result: Array = moment * levers / max(float(levers @ levers), 1.0)
    return result


def pulling_side(normal: Array, moment: Array) -> tuple[Array, float]:
    """The direction in the group's plane in which tension grows, and the moment that causes it."""
    bending = across(moment, normal)
    return unit(cross(normal, bending)), norm(bending)


def weld_force(segments: Array, force: Array, moment: Array) -> float:
    """The greatest force on a unit length of weld. `moment` is about the welds' centroid."""
    runs = segments[:, 1] - segments[:, 0]
    lengths = np.sqrt((runs**2).sum(1))
    middles = segments.mean(1)
    centre = lengths @ middles / lengths.sum()
    second = np.einsum("n,ni,nj->ij", lengths, middles - centre, middles - centre)
    second += np.einsum("n,ni,nj->ij", lengths / 12, runs, runs)
    turn = np.linalg.pinv(np.trace(second) * np.eye(3) - second, rcond=1e-6) @ moment
    flows = force / lengths.sum() + cross_rows(turn, segments.reshape(-1, 3) - centre)
    return float(np.sqrt((flows**2).sum(1)).max())
