"""Follows a member's end forces along its load path, and finds the load on each interface.

Each share keeps its moment about the origin, so what reaches the support balances what the member brings.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ifcconncheck.geometry.vectors import Array, Mask, cross_rows, norm
from ifcconncheck.mechanics.interfaces import Bolts, Interface, elastic_shares, middle_of
from ifcconncheck.mechanics.joint import X, Z
from ifcconncheck.mechanics.load_path import LoadPath, once, zone_of
from ifcconncheck.mechanics.resultants import ORIGIN, force_at, moved

Flow = dict[Interface, Array]  # what the near parts pass to the far ones, about each interface's centre


def follow(path: LoadPath, force: Array, moment: Array, points: Array, may_bear: Mask) -> Flow:
    """For each trial, the force acts through its point. Ends in contact bear only where `may_bear`."""
    load = force_at(force, points)
    load[:, 3:] += moment
    loads = _off_member(path, load, points, may_bear)
    for body in path.bodies:
        arriving = sum(
            _portion(each, body.parts) * own
            for each, own in loads.items()
            if body.parts.intersection(each.far)
        )
        loads |= {each: arriving @ share for each, share in zip(body.onward, body.shares, strict=True)}
    return {each: moved(own, ORIGIN, each.centre) for each, own in loads.items()}


def _portion(interface: Interface, parts: frozenset[int] | set[int]) -> float:
    """How much of an interface's load goes into these parts: a bolt's shear planes share it equally."""
    if not isinstance(interface, Bolts):
        return 1.0
    far = [layer for layer in interface.group.working if not layer.loaded and layer.part in interface.far]
    return sum(layer.planes for layer in far if layer.part in parts) / sum(layer.planes for layer in far)


def reaching_support(path: LoadPath, flow: Flow) -> Array:
    """The whole load that the joint passes to its supports, about the origin."""
    loads = [
        _portion(each, path.supports) * moved(flow[each], each.centre, ORIGIN) for each in path.at_support
    ]
    total: Array = np.sum(loads, axis=0)
    return total


@once
def _zones(path: LoadPath) -> dict[str, list[Interface]]:
    zones: dict[str, list[Interface]] = defaultdict(list)
    for interface in path.off_member:
        zones[zone_of(path.joint, interface)].append(interface)
    return dict(zones)


@once
def _shares(path: LoadPath, *parallel: Interface) -> list[Array]:
    return elastic_shares(parallel)


def _off_member(path: LoadPath, load: Array, points: Array, may_bear: Mask) -> Flow:
    zones = dict(_zones(path))
    bearing = next(iter(zones.pop("bearing", ())), None)
    if not zones:
        return {bearing: load} if bearing else {}
    loads: Flow = {}
    if bearing and path.joint.seat is not None:
        pressing = np.minimum(load[:, :3] @ bearing.normal, 0)
        loads[bearing] = force_at(np.outer(pressing, bearing.normal), bearing.centre)
        load = load - loads[bearing]
    for parallel, share in _by_zone(path, zones, load, points):
        if bearing and path.joint.bears:  # where the ends bear, only tension is left to the bolts
            pressing = np.minimum(share[:, 0], 0) * may_bear
            direct = force_at(np.outer(pressing, X), middle_of(parallel))
            loads[bearing], share = loads.get(bearing, 0) + direct, share - direct
        loads |= {each: share @ own for each, own in zip(parallel, _shares(path, *parallel), strict=True)}
    return loads


def _by_zone(
    path: LoadPath, zones: dict[str, list[Interface]], load: Array, points: Array
) -> list[tuple[Sequence[Interface], Array]]:
    """The web takes the shear, with its lever. The flanges take the moments. Axial force goes by area."""
    both_flanges = "top" in zones and "bottom" in zones and "section" not in zones
    if not both_flanges and zones.keys() != {"web", "section"}:
        return [([each for parallel in zones.values() for each in parallel], load)]
    shares: list[tuple[Sequence[Interface], Array]] = []
    if "web" in zones:
        section, web = path.joint.member.section, middle_of(zones["web"])
        web_area = (section.depth - 2 * section.tf) * section.tw if both_flanges else 0.0
        force = load[:, :3] * (web_area / section.area * X + Z)
        shares.append((zones["web"], force_at(force, points * X + web * (1 - X))))
        load = load - shares[0][1]
    if not both_flanges:
        return [*shares, (zones["section"], load)]
    top, bottom = _as_couple(load, middle_of(zones["top"]), middle_of(zones["bottom"]))
    return [*shares, (zones["top"], top), (zones["bottom"], bottom)]


def _as_couple(load: Array, top: Array, bottom: Array) -> tuple[Array, Array]:
    """Each flange takes half the force, and half the moment about the line between them."""
    middle, lever = (top + bottom) / 2, top - bottom
    about_middle = moved(load, ORIGIN, middle)
    couple = cross_rows(about_middle[:, 3:], lever) / norm(lever) ** 2
    on_top = force_at(about_middle[:, :3] / 2 + couple, top)
    on_top[:, 3:] += np.outer(about_middle[:, 3:] @ lever / norm(lever) ** 2, lever) / 2
    return on_top, load - on_top
