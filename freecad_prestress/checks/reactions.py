"""A member's reactions, and the loads that they become on what carries it."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..analysis.hollow_core.sharing import WIDEST_JOINT, Unit
from ..analysis.hollow_core.slim_floor import BeamStiffness
from ..analysis.member import Analysis
from ..analysis.structure import elastic_stiffness
from ..codes.en1990 import ultimate_combinations
from ..model import Element, Load, Member, Support
from ..model.solid import Array
from .results import Reaction

WEIGHT = "weight from above"
SLIGHT_TORQUE = 5e6  # Nmm


def reactions(analysis: Analysis) -> tuple[Reaction, ...]:
    actions, found = analysis.final.actions, []
    permanent, weights = actions.permanent.reactions, np.zeros(len(actions.permanent.reactions), dtype=bool)
    weights[[0, actions.topping_case] if analysis.member.topping else 0] = True
    forces: list[tuple[str, str | None, bool, Array]] = [
        ("permanent", None, True, permanent[weights].sum(axis=0) + analysis.final.prestress.reactions)
    ]
    forces.append(("permanent", None, False, permanent[~weights].sum(axis=0)))
    for (first, *_), (_, effects) in zip(actions.variable_loads.values(), actions.variable, strict=True):
        forces += [
            (first.action, first.category, False, side(effects.reactions, 0).sum(axis=0))
            for side in (np.maximum, np.minimum)
        ]
    for number, support in enumerate(analysis.member.final_supports):
        place: dict[str, Any] = {"member": analysis.member.name, "x": support.at, "on": support.on}
        found += [
            Reaction(**place, action=action, category=category, early=early, force=float(force[number]))
            for action, category, early, force in forces
            if abs(force[number]) > 1
        ]
    return tuple(found)


class Hanger(NamedTuple):
    """Where a trimmer hangs: x and y are in the unit that carries it."""

    distance: float
    unit: int
    x: float
    y: float


def hangers_of(member: Member, at: float, centre: float, through: list[tuple[int, Unit]]) -> list[Hanger]:
    point = member.placement.to_world(np.array([at, centre, 0]))
    sides: dict[bool, list[Hanger]] = {}
    for number, unit in through:
        x, y, z = unit.member.placement.to_member(point)
        edge = unit.edges[int(y > sum(unit.edges) / 2)]
        offset = member.placement.to_member(unit.member.placement.to_world(np.array([x, edge, 0])))[1] - centre
        if 0 <= x <= unit.member.length and abs(z) < unit.section.depth and abs(offset) > WIDEST_JOINT:
            sides.setdefault(offset > 0, []).append(Hanger(abs(offset), number, x, edge))
    return [min(side) for side in sides.values()]


def derived_load(reaction: Reaction, source: Member, word: str, **place: Any) -> Load:
    """All weight is one case. Each floor's other loads are one for each action and direction."""
    kind = "weight" if reaction.early else " ".join(filter(None, (reaction.action, reaction.category)))
    direction = ", upwards" if reaction.force < 0 and reaction.action != "permanent" else ""
    return Load(
        name=f"{word} {source.name}: {kind}",
        action=reaction.action,
        category=reaction.category,
        case=WEIGHT if reaction.early else f"{source.floor or source.name}: {kind}{direction}",
        origin=source.global_id or source.name,
        **place,
    )


def age_on(reaction: Reaction, carrier: Element) -> float | None:
    """Units and their wet topping are on the member that carries them before its own topping acts."""
    return carrier.topping.age if isinstance(carrier, Member) and carrier.topping and reaction.early else None


def load_on_beam(reaction: Reaction, source: Member, beam: Member, ends: Array) -> Load:
    start, end = np.sort(np.clip(ends[:, 0], 0, beam.length))
    common = {"y": ends[:, 1].mean().round(3), "age": age_on(reaction, beam)}
    if end - start < 10:
        return derived_load(reaction, source, "From", point=reaction.force, at=start, **common)
    return derived_load(
        reaction, source, "From", line=(reaction.force / (end - start),), start=start, end=end, **common
    )


def beam_stiffness(host: Unit, point: Array, sides: int) -> BeamStiffness:
    """Of the beam alone, in the span that the point is in."""
    layout = host.layout
    span = min(layout.main_spans, key=lambda own: abs(np.clip(point[0], own.start, own.end) - point[0]))
    bare = replace(host.actions.stage, composite=False)
    (axial, first), (_, second) = elastic_stiffness(layout, bare)[layout.typical, ::2, ::2]
    length = span.length * (1 if span.root is None else 2)
    shear = host.actions.design(ultimate_combinations(layout.parameters), lambda e: e.shear, lambda e: 0 * e.shear)
    greatest = float(np.abs(shear * layout.stations.between(span.start, span.end - 1)).max())
    return BeamStiffness(length, axial, second - first**2 / axial, first / axial - point[2], sides, greatest)


def moment_held(analysis: Analysis, support: Support) -> str:
    """What a support holds besides a force. A slab's torque only shifts its reaction along its own width."""
    if support.holds_rotation:
        return "a fixing moment"
    near = analysis.layout.stations.between(support.at - 1, support.at + 1)
    torque = float(np.abs(analysis.ultimates[-1].torque * near).max()) if not analysis.is_slab else 0
    return f"a design torque of {torque / 1e6:.0f} kNm" if torque > SLIGHT_TORQUE else ""
