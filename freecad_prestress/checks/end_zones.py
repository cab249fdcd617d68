"""Where prestress enters the concrete: bearing, bursting and spalling."""

from dataclasses import dataclass

import numpy as np

from ..analysis.hollow_core.cores import cores_of
from ..analysis.layout import Layout
from ..analysis.member import Analysis
from ..analysis.transmission import SHORT
from ..codes.en1992.detailing import bearing_resistance
from ..codes.end_zones import bursting_force, spalling_force, spalling_stress
from ..geometry.section import Section
from ..model import Tendon
from ..model.solid import Array
from ..model.units import AREA, FORCE, STRESS
from .findings import EC2, RECALLED, Criterion, Findings, Gap, Place, Unstated, kn

BEARING = Criterion("anchor_bearing", "Bearing under anchor plates", f"{EC2} 6.7 (6.63)", FORCE)
BURSTING = Criterion("bursting", "Bursting steel behind anchors", f"{EC2} 8.10.3; Mörsch", AREA)
SPALLING = Criterion("spalling", "Spalling steel at the ends", f"{EC2} 8.10.3; Leonhardt", AREA)
PLAIN_SPALLING = Criterion("spalling_stress", "Spalling of webs without stirrups", f"EN 1168, {RECALLED}", STRESS)
STEEL_STRESS = 300.0  # MPa: up to this, 8.10.3(4) asks for no check of crack width
_OUTLINE = np.array(
    [(a, b) for a in np.linspace(-0.5, 0.5, 5) for b in np.linspace(-0.5, 0.5, 5) if 0.5 in (abs(a), abs(b))]
)


@dataclass(frozen=True)
class _Anchor:
    tendon: Tendon
    point: Array
    force: float

    @property
    def plate(self) -> Array:
        return np.array([self.tendon.anchor_width, self.tendon.anchor_height or self.tendon.anchor_width], dtype=float)


def end_zones(analysis: Analysis) -> Findings:
    layout, member = analysis.layout, analysis.member
    inside = []
    for end, index in ((0.0, 0), (member.length, -1)):
        anchors = []
        for tendon, stressing, bonded in zip(member.laid_tendons, layout.stressings, layout.bonded, strict=True):
            point = stressing.samples.points[index]
            if abs(point[0] - end) <= layout.depth[index] / 2:
                if abs(bonded[index][index] - end) <= layout.depth[index] / 2:
                    force = analysis.parameters.gamma_p_local * float(stressing.friction[index])
                    anchors.append(_Anchor(tendon, point[1:], force))
            elif not tendon.pretensioned:
                inside.append(f"{tendon.name} at x = {point[0]:.0f} mm")
        if anchors:
            yield from _end(layout, end, anchors)
    if inside:
        yield Gap(
            f"Anchors inside the member are not checked ({', '.join(inside)}); design their zones by strut and tie."
        )


def _end(layout: Layout, x: float, anchors: list[_Anchor]) -> Findings:
    member, section = layout.member, layout.body.at(x)
    plates = [anchor for anchor in anchors if not anchor.tendon.pretensioned]
    fcd = layout.parameters.alpha_cc * layout.concretes[0].fck(member.transfer_age) / layout.parameters.gamma_c
    unsized = [anchor for anchor in plates if anchor.tendon.anchor_width is None]
    if unsized:
        side = (
            max(anchor.tendon.jack_force for anchor in unsized) * layout.parameters.gamma_p_local / (3 * fcd)
        ) ** 0.5
        yield Gap(
            f"Bearing and bursting at the anchors of {', '.join(anchor.tendon.name for anchor in unsized)} are not "
            "checked; "
            f"give anchor_width, which is at least {side:.0f} mm, and end_block_steel."
        )
        return
    given, (spalling, formula), bursting = member.end_block_steel, _spalling(section, anchors), np.zeros(2)
    if plates:
        yield from _bearing(x, section, plates, fcd)
        bursting = _bursting_forces(section, plates).sum(axis=0)
        if not given:
            steel = max(bursting[0], bursting[1] + spalling) / STEEL_STRESS
            need = f"The end block at x = {x:.0f} mm needs {steel:.0f} mm² of transverse steel each way"
            yield Unstated.of("end_block_steel", steel, need)
            return
        yield from _bursting(x, bursting, given)
        formula += f", and {kn(bursting[1])} of vertical bursting"
    stirrups: float = sum(
        zone.area_per_length * layout.stations.integral(np.sign(force), x - section.depth, x + section.depth)
        for zone, force in layout.stirrup_zones()
    )
    if not given and not stirrups:
        yield from _plain_spalling(layout, x, section, anchors)
        return
    formula += (
        f"\nat {STEEL_STRESS:g} MPa, "
        f"against {given:.0f} mm² of end-block steel and {stirrups:.0f} mm² of stirrups within h of the end"
    )
    yield from SPALLING.worst("transfer", x, (spalling + bursting[1]) / STEEL_STRESS, given + stirrups, formula)


def _room(anchor: _Anchor, others: list[_Anchor], section: Section, growth: Array) -> float:
    """How many times the plate can grow in the given directions before it meets a face or a neighbour's share."""
    reached, step = 1.0, 2.0 if growth.all() else 19.0
    for _ in range(3):
        scales = reached + np.linspace(0, step, 13)
        sizes = anchor.plate * (1 + (scales[:, None] - 1) * growth)
        points = anchor.point + sizes[:, None] * _OUTLINE
        fits = (section.clearance(points.reshape(-1, 2)) >= -1e-6).reshape(len(scales), -1).all(axis=1)
        for other in others:
            if other is not anchor:
                apart = np.abs(other.point - anchor.point) >= sizes * (1 + other.plate / anchor.plate) / 2 - 1e-6
                fits &= apart.any(axis=1)
        count = int(np.cumprod(fits).sum())
        if count in (0, len(scales)):
            return float(scales[-1]) if count else 0.0
        reached, step = float(scales[count - 1]), step / 12
    return reached


def _bearing(x: float, section: Section, plates: list[_Anchor], fcd: float) -> Findings:
    room = [_room(anchor, plates, section, np.ones(2)) for anchor in plates]
    # A sheathed strand ends in a closed casting; a duct leaves a hole in the plate.
    areas = [
        max(a.plate.prod() - (a.tendon.system == "bonded") * np.pi * a.tendon.outer_diameter**2 / 4, 1) for a in plates
    ]
    capacity = [bearing_resistance(area, area * scale**2, fcd) for area, scale in zip(areas, room, strict=True)]

    def formula(i: Place) -> str:
        if not room[i]:
            return f"The plate of {plates[i].tendon.name} reaches outside the concrete or overlaps another."
        return (
            f"γP,unfav P = {kn(plates[i].force)} ≤ Ac0 fcd(t) √(Ac1 / Ac0) = "
            f"{areas[i]:.0f} × {fcd:.1f} × {room[i]:.2f}, "
            f"under {plates[i].tendon.name}"
        )

    yield from BEARING.worst("transfer", x, [anchor.force for anchor in plates], capacity, formula)


def _bursting_forces(section: Section, plates: list[_Anchor]) -> Array:
    """Sideways and vertical, for each anchor in its own symmetric prism."""
    return np.array(
        [[bursting_force(a.force, 1 / max(_room(a, plates, section, way), 1)) for way in np.eye(2)] for a in plates]
    )


def _bursting(x: float, forces: Array, given: float) -> Findings:
    def formula(i: Place) -> str:
        return (
            f"{('sideways', 'vertical')[i]}: Σ 0.25 γP,unfav P (1 - a / b) = {kn(forces[i])}, at {STEEL_STRESS:g} MPa "
            f"{forces[i] / STEEL_STRESS:.0f} mm² ≤ {given:.0f} mm²; a is the plate and b its symmetric prism"
        )

    yield from BURSTING.worst("transfer", x, forces / STEEL_STRESS, given, formula)


def _resultant(section: Section, anchors: list[_Anchor]) -> tuple[float, float]:
    """The force and its height above the centroid."""
    force = sum(anchor.force for anchor in anchors)
    return force, sum(anchor.force * float(anchor.point[1]) for anchor in anchors) / force - section.centroid[1]


def _spalling(section: Section, anchors: list[_Anchor]) -> tuple[float, str]:
    """From the resultant, or from the anchors above and those below the centroid, which split the end between them."""
    halves = [
        [anchor for anchor in anchors if (anchor.point[1] > section.centroid[1]) == high] for high in (False, True)
    ]
    options = [[_leonhardt(section, group) for group in groups if group] for groups in ([anchors], halves)]
    terms = max(options, key=lambda option: sum(tension for tension, _ in option))
    total = sum(tension for tension, _ in terms)
    return total, f"Σ 0.015 γP,unfav P / (1 - √(2e / h)) = {' + '.join(text for _, text in terms)} = {kn(total)}"


def _leonhardt(section: Section, anchors: list[_Anchor]) -> tuple[float, str]:
    force, eccentricity = _resultant(section, anchors)
    to_face = abs(section.bounds[3 if eccentricity > 0 else 1] - section.centroid[1])
    # 2e/h, measured to the nearer face so that it stays below 1 in a tee.
    offset = min(abs(eccentricity) / to_face, 0.98)
    return spalling_force(force, offset), f"0.015 × {kn(force)} / (1 - √{offset:.3f})"


def _plain_spalling(layout: Layout, x: float, section: Section, anchors: list[_Anchor]) -> Findings:
    """Each web with the strands nearest to it; all webs together if the strands are given at one place."""
    webs = cores_of(section).webs
    if layout.member.strands_lumped:
        yield from _web_spalling(layout, x, section, anchors, float(np.diff(webs).sum()))
        return
    nearest = [np.abs(webs.mean(axis=1) - anchor.point[0]).argmin() for anchor in anchors]
    for web in sorted(set(nearest)):
        own = [anchor for anchor, number in zip(anchors, nearest, strict=True) if number == web]
        yield from _web_spalling(layout, x, section, own, float(np.diff(webs[web])[0]))


def _web_spalling(layout: Layout, x: float, section: Section, anchors: list[_Anchor], width: float) -> Findings:
    force, eccentricity = _resultant(section, anchors)
    force /= layout.parameters.gamma_p_local
    far_face = abs(section.bounds[1 if eccentricity > 0 else 3] - section.centroid[1])
    core, offset = section.inertia / far_face / section.area, max(abs(eccentricity), 1.0)
    beyond = max(offset - core, 0) / section.depth
    lpt1 = SHORT * float(layout.steel.lpt[layout.steel.pretensioned].min())
    stress = spalling_stress(force, width, offset, beyond, lpt1)
    formula = (
        f"σsp = P0 / (bw e0) (15 αe^2.3 + 0.07) / (1 + (lpt1 / e0)^1.5 (1.3 αe + 0.1)) = {stress:.2f} MPa ≤ "
        "fctk,0.05(t)\n"
        f"P0 = {kn(force)}, bw = {width:.0f} mm, e0 = {offset:.0f} mm, αe = {beyond:.3f}, lpt1 = {lpt1:.0f} mm"
    )
    yield from PLAIN_SPALLING.worst(
        "transfer", x, stress, layout.concretes[0].fctk(layout.member.transfer_age), formula
    )
