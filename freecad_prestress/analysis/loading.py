"""Load cases, as the forces that they cause in a member held at its right end only."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..model import Load
from ..model.solid import Array
from .layout import Layout


@dataclass(frozen=True)
class Case:
    """`force` and `twist` are the whole load and the whole applied torque."""

    shear: Array
    moment: Array
    torque: Array
    force: float
    twist: float

    def times(self, factor: float) -> "Case":
        return Case(*(factor * value for value in vars(self).values()))


def stacked(cases: Sequence[Case], stations: int) -> tuple[Array, Array, Array]:
    """Shear, moment and force, as `Beam.solve` takes them."""
    shear, moment = (np.array([getattr(c, key) for c in cases]).reshape(-1, stations) for key in ("shear", "moment"))
    return shear, moment, np.array([case.force for case in cases])


def weight_of(layout: Layout, part: int) -> Array:
    """Per length, across the member."""
    return layout.area[part] * layout.concretes[part].concrete.unit_weight * math.cos(layout.member.placement.slope)


def own_weight(layout: Layout, part: int) -> Case:
    weight, stations = weight_of(layout, part), layout.stations
    # A floor that holds the member sideways also keeps its own weight from twisting it.
    lever = 0.0 if layout.member.laterally_restrained else layout.centroid[part, layout.middle, 0] - _centre(layout)
    shear = -stations.once @ weight
    return Case(shear, -stations.twice @ weight, -lever * shear, -shear[-1], lever * shear[-1])


def cases_of(layout: Layout, load: Load, *, by_span: bool = False) -> list[Case]:
    """One case, or with `by_span` one for each span that the load lies on."""
    if load.concentrated:
        return [_concentrated(layout, load)]
    start, end = layout.member.extent(load)
    values = load.line or tuple(value * layout.loaded_width for value in load.area)
    cuts = [start, *(x for x in layout.supports if by_span and start + 2 < x < end - 2), end]
    intensities = np.interp(cuts, (start, end), (values[0], values[-1]))
    return [_spread(layout, load, cuts[n : n + 2], intensities[n : n + 2]) for n in range(len(cuts) - 1)]


def _centre(layout: Layout) -> float:
    return layout.torsion.shear_centre[0]


def _placed(layout: Layout, load: Load, shear: Array, moment: Array, force: float) -> Case:
    # A downward force at positive y is a negative torque about x, and the torque in the member opposes that.
    lever = 0.0 if load.y is None else load.y - _centre(layout)
    case = Case(shear, moment, -lever * shear, force, -lever * force)
    return case.times(math.cos(layout.member.placement.slope))


def _concentrated(layout: Layout, load: Load) -> Case:
    at, force = min(max(load.at or 0.0, 0.0), layout.member.length), load.point or 0.0
    passed = layout.stations.passed(at)
    case = _placed(layout, load, -force * passed, -force * np.maximum(layout.x - at, 0), force)
    return case if load.torque is None else replace(case, torque=-load.torque * passed, twist=load.torque)


def _spread(layout: Layout, load: Load, extent: Sequence[float], intensity: Array) -> Case:
    start, end = extent
    slope, run = (intensity[1] - intensity[0]) / (end - start), np.clip(layout.x - start, 0, end - start)
    force = intensity[0] * run + slope * run**2 / 2
    moment = intensity[0] * run**2 / 2 + slope * run**3 / 6 + force * np.maximum(layout.x - end, 0)
    return _placed(layout, load, -force, -moment, float(force[-1]))


def held_against_twist(layout: Layout, supports: Sequence[float], torque: Array, twist: float) -> Array:
    """The torque once every support holds the member against twisting, for a uniform torsional stiffness."""
    stations = layout.stations
    held = torque + twist * stations.passed(supports[-1])
    for left, right in pairwise(supports):
        inside = stations.passed(left) - stations.passed(right)
        held = held - inside * (stations.weights @ (inside * torque)) / (stations.weights @ inside)
    return held
