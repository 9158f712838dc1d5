"""Loads as six components on a line of action.

A load is an array of trials by six: a force, then its moment about some point, in the joint's axes.
"""

import numpy as np

from ifcconncheck.geometry.vectors import Array, cross_rows

ORIGIN: Array = np.zeros(3)
_UNMOVED: Array = np.eye(6)
_ONES: Array = np.ones(3)
SLIGHT = 1e-3  # of a load: positions are only known to a tenth of a millimetre, so less is rounding
TYPICAL_LEVER = 500.0  # mm, to weigh a moment against a force
_FORCE_AND_MOMENT: Array = np.repeat(np.eye(2), 3, axis=0)
_SLIGHT_OF_EACH: Array = SLIGHT * np.array([1, 1 / TYPICAL_LEVER])


def cross_matrix(arm: Array) -> Array:
    """`vectors @ cross_matrix(arm)` is arm × vector for each."""
    x, y, z = arm.tolist()
    return np.array([[0.0, z, -y], [-z, 0.0, x], [y, -x, 0.0]])


def carry_matrix(start: Array, end: Array) -> Array:
    """Turns a load about `start` into the same load about `end`."""
    matrix = _UNMOVED.copy()
    matrix[:3, 3:] = cross_matrix(start - end)
    return matrix


def moved(load: Array, start: Array, end: Array) -> Array:
    """The same load, with its moment taken about `end` and no longer about `start`."""
    return load @ carry_matrix(start, end)


def turned(load: Array, axes: Array) -> Array:
    """A load given in other axes, which are the rows of `axes` in ours."""
    return np.hstack([load[:, :3] @ axes, load[:, 3:] @ axes])


def force_at(force: Array, points: Array) -> Array:
    """A force through one point, or through a point for each trial, as a load about the origin."""
    return np.concatenate([force, cross_rows(points, force)], 1)


def sizes(vectors: Array) -> Array:
    lengths: Array = np.sqrt((vectors * vectors) @ _ONES[: vectors.shape[-1]])  # far quicker than a sum
    return lengths


def total_length(segments: Array) -> float:
    return float(sizes(segments[:, 1] - segments[:, 0]).sum())


def above(values: Array, floor: Array | float) -> Array:
    """Zero where it is no more than rounding."""
    return np.where(values > floor, values, 0.0)


def rounding(load: Array) -> Array:
    """For each trial, the force that is too small beside this load to be anything but rounding."""
    floor: Array = np.sqrt((load * load) @ _FORCE_AND_MOMENT) @ _SLIGHT_OF_EACH
    return floor
