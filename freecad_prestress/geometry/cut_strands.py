"""Where an opening or a notch takes a pretensioned strand away."""

from itertools import pairwise

from ..model import Tendon
from .body import Body
from .curve import Curve
from .section import Section

BOND_REACH = 2.0  # diameters from its centre, within which a cut face leaves a strand too little to bond to


def has_room(section: Section, y: float, diameter: float) -> bool:
    """Whether there is concrete, at any height, on both sides of a strand."""
    reach = BOND_REACH * diameter
    return any(ring[:, 0].min() <= y - reach and y + reach <= ring[:, 0].max() for ring in section.outlines)


def bonded_stretches(tendon: Tendon, curve: Curve, body: Body) -> list[tuple[float, float]]:
    """The whole length less the sleeves, or the pieces that cuts leave. A strand that is nowhere inside is not cut."""
    start, end = curve.start + tendon.debonded[0], curve.end - tendon.debonded[1]
    if not tendon.pretensioned:
        return [(start, end)]
    stretches: list[tuple[float, float]] = []
    for left, right in pairwise([start, *(step for step in body.steps if start < step < end), end]):
        middle = (left + right) / 2
        if has_room(body.at(middle), curve.at(middle).points[0, 1], tendon.outer_diameter):
            stretches.append((stretches.pop()[0] if stretches and stretches[-1][1] == left else left, right))
    return stretches or [(start, end)]
