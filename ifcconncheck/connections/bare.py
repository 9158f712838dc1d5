"""Members with no fitting, fastener or weld anywhere near, as a model drawn to centre lines is full of.

Whether two of them touch changes no verdict: their ends are undetailed either way. So their contacts,
which are the dearest to find, are left until somebody asks for the graph.
"""

from collections.abc import Collection, Sequence

import numpy as np

from ifcconncheck.connections.framing import IN_LINE, is_cold_formed
from ifcconncheck.connections.roles import LONGEST_CLEAT, LONGEST_COUPLER, LONGEST_COVER, SLEEVE_SIZES
from ifcconncheck.connections.stacks import hole_count
from ifcconncheck.geometry.vectors import Indices, Mask
from ifcconncheck.model import Part

SLIGHT = 0.5  # of its length; a member that lies along less of another than this does not ride on it


def between_bare_members(parts: Sequence[Part], pairs: Indices, fastened: Collection[int]) -> Mask:
    """For each pair of neighbours. `fastened` are the parts with a bolt in them, or a weld beside them."""
    first, second = pairs.T
    plain = np.array([n not in fastened and _surely_spans(part) for n, part in enumerate(parts)], bool)
    assemblies = np.array([part.assembly or str(-n) for n, part in enumerate(parts)])
    simple = plain[first] & plain[second] & (assemblies[first] != assemblies[second])
    flat = np.array([part.section.kind in ("plate", "bar") for part in parts], bool)
    brief = _meet_briefly(parts, flat, first, second) & _meet_briefly(parts, flat, second, first)
    bare = np.ones(len(parts), bool)
    # A flat that lies along another part may be its fitting. Two sections can only ride on each other.
    bare[pairs[~simple | (~brief & (flat[first] | flat[second]))]] = False
    result: Mask = bare[first] & bare[second] & brief
    return result


def _surely_spans(part: Part) -> bool:
    """It is too long to be a fitting of any kind, and has no holes."""
    section, length = part.section, part.shape.length
    if section.kind == "I":  # which is never a cleat or a cover
        return length > max(LONGEST_COUPLER, section.size) and not hole_count(part)
    could_cover = section.kind in ("plate", "bar") or is_cold_formed(part)
    longest_fitting = max(LONGEST_COVER if could_cover else LONGEST_CLEAT, 3 * section.size)
    could_sleeve = section.kind in ("rhs", "chs") and length < SLEEVE_SIZES * section.size
    return length > longest_fitting and not could_sleeve and not hole_count(part)


def _meet_briefly(parts: Sequence[Part], flat: Mask, own: Indices, other: Indices) -> Mask:
    """The other cannot hold so much of a part's length that the part rides on it, or is its fitting."""
    matrices = np.reshape([part.matrix for part in parts], (-1, 4, 4))
    halves = np.reshape([part.shape.half for part in parts], (-1, 3))
    axis, half = matrices[own, :3, 0], halves[own, 0]
    middle = np.einsum("ij,ij->i", matrices[other, :3, 3] - matrices[own, :3, 3], axis)
    cosines = np.abs(np.einsum("ij,ijk->ik", axis, matrices[other, :3, :3]))
    reach = (cosines * halves[other]).sum(1)
    covered = np.minimum(middle + reach, half) - np.maximum(middle - reach, -half)
    # One that crosses at an angle can touch only for the width of the two, however far it runs on.
    widths = np.linalg.norm(halves[:, 1:], axis=1)
    sines = np.sqrt(np.maximum(1 - cosines[:, 0] ** 2, 1e-12))
    brief = np.minimum(covered, 2 * (widths[own] + widths[other]) / sines) < SLIGHT * 2 * half
    # Only a flat is changed by what crosses it, which may make it an end plate.
    result: Mask = brief | (~flat[own] & (cosines[:, 0] < IN_LINE))
    return result
