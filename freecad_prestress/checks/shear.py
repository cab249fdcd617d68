"""Shear, torsion and the stirrups that they need: EN 1992-1-1 6.2, 6.3 and 9.2.2."""

from dataclasses import replace

import numpy as np

from ..analysis.member import Analysis
from ..analysis.service import Mask
from ..analysis.truss import Truss
from ..analysis.webs import webs_of
from ..codes.en1992 import shear as clauses
from ..model.solid import Array
from ..model.units import AREA_PER_LENGTH, FORCE, LENGTH, MOMENT
from .findings import EC2, Criterion, Findings, Gap, Note, Place, kn, knm, stretch

SHEAR = Criterion("shear", "Shear", f"{EC2} 6.2", FORCE)
IN_CONSTRUCTION = replace(SHEAR, id="shear_construction", title="Shear before service")
CRUSHING = Criterion("shear_crushing", "Crushing of the web at a support", f"{EC2} 6.2.1(8), 6.2.2(6), 6.2.3(3)", FORCE)
TORSION = Criterion("torsion", "Torsion with shear", f"{EC2} 6.3.2", MOMENT)
LEAST_STIRRUPS = Criterion("minimum_stirrups", "Least stirrups", f"{EC2} 9.2.2 (9.5N)", AREA_PER_LENGTH)
SPACING = Criterion("stirrup_spacing", "Spacing of stirrups", f"{EC2} 9.2.2 (9.6N), 9.2.3(3)", LENGTH)
LEG_SPACING = Criterion("stirrup_legs", "Spacing of stirrup legs across a web", f"{EC2} 9.2.2 (9.8N), 9.3.2(5)", LENGTH)
ADVISED_FYK = 500.0
LEG_INSET = 30.0  # mm


def shear_and_torsion(analysis: Analysis) -> Findings:
    for truss in analysis.trusses:
        yield from _crushing(truss)
        if not analysis.is_hollow_core:
            yield from _shear(truss)
            if truss.twisted:
                yield from _torsion(truss)


def _stations(truss: Truss, i: int) -> int:
    """The station nearest to a design place, whose details a formula quotes."""
    return truss.layout.stations.index(truss.design_places[i])


def _shear(truss: Truss) -> Findings:
    x, places = truss.layout.x, truss.design_places
    shear, width, depth, strength, plain = (
        np.interp(places, x, values)
        for values in (truss.shear, truss.width, truss.depth, truss.strut_strength, truss.concrete_resistance)
    )
    # The stirrups that d from a support needs must run on to the support.
    stirrups, lever = np.minimum(truss.stirrups, np.interp(places, x, truss.stirrups)), 0.9 * depth
    cot_theta = truss.best_cot_theta(1 / np.maximum(stirrups, 1e-9), 1 / (width * strength))
    by_steel = clauses.stirrup_resistance(stirrups, lever, cot_theta)
    by_strut = clauses.strut_resistance(width, lever, strength, cot_theta)
    capacity = np.maximum(plain, np.minimum(by_steel, by_strut))

    def formula(i: Place) -> str:
        near = _stations(truss, i)
        lines = [
            f"VEd = {kn(shear[i])}, net of the tendons' {kn(abs(truss.ultimate.prestress.primary_shear[near]))}",
            f"VRd,c = {kn(plain[i])} {_plain_formula(truss, near)}",
        ]
        if stirrups[i] > 0:
            lines += [
                f"VRd,s = (Asw fywd / s) z cot θ = {stirrups[i]:.1f} N/mm × {lever[i]:.0f} × {cot_theta[i]:.2f} = "
                f"{kn(by_steel[i])} (6.8)",
                f"VRd,max = bw z αcw ν fcd / (cot θ + tan θ) = {width[i]:.0f} × {lever[i]:.0f} × {strength[i]:.2f} / "
                f"{cot_theta[i] + 1 / cot_theta[i]:.2f} = {kn(by_strut[i])} (6.9)",
            ]
        return "\n".join(lines)

    criterion = SHEAR if truss.ultimate.stage.in_service else IN_CONSTRUCTION
    yield from criterion.worst(truss.ultimate.stage.name, places, shear, capacity, formula)


def _plain_formula(truss: Truss, i: int) -> str:
    if truss.uncracked[i]:
        shear_area, compression, height = (values[i] for values in truss.principal)
        return (
            f"uncracked (6.4): (I bw / S) √(fctd² + σ fctd), with I bw / S = {shear_area:.0f} mm², "
            f"fctd = {truss.fctd:.2f} MPa and σ = {compression:.2f} MPa at z = {height:.0f} mm"
        )
    return cracked_formula(truss, i)


def cracked_formula(truss: Truss, i: int) -> str:
    return (
        f"by (6.2): bw = {truss.width[i]:.0f} mm, d = {truss.depth[i]:.0f} mm, Asl = {truss.tension_area[i]:.0f} mm², "
        f"σcp = {truss.compression[i]:.2f} MPa, fck = {truss.fck:.1f} MPa"
    )


def _crushing(truss: Truss) -> Findings:
    by_truss = clauses.strut_resistance(truss.width, truss.lever, truss.strut_strength, 1.0)
    strength = clauses.strength_reduction(truss.fck) * truss.fcd
    capacity = np.where(truss.stirrups > 0, by_truss, 0.5 * truss.width * truss.depth * strength)

    def formula(i: Place) -> str:
        if truss.stirrups[i] > 0:
            return (
                f"VEd = {kn(truss.shear[i])} ≤ bw z αcw ν fcd / 2 = "
                f"{truss.width[i]:.0f} × {truss.lever[i]:.0f} × {truss.strut_strength[i]:.2f} / 2"
            )
        return (
            f"VEd = {kn(truss.shear[i])} ≤ 0.5 bw d ν fcd = "
            f"0.5 × {truss.width[i]:.0f} × {truss.depth[i]:.0f} × {strength:.2f}"
        )

    yield from CRUSHING.worst(truss.ultimate.stage.name, truss.layout.x, truss.shear, capacity, formula)


def _torsion(truss: Truss) -> Findings:
    x, torque, plain = truss.layout.x, truss.torque, truss.concrete_share
    steel, strut = truss.combined
    cot_theta = truss.best_cot_theta(steel, strut)
    by_steel, by_strut = steel / cot_theta, strut * (cot_theta + 1 / cot_theta)
    used = np.minimum(plain, np.maximum(by_steel, by_strut))

    def formula(i: Place) -> str:
        enclosed, _, wall, count = truss.tube[:, i]
        lines = [
            f"TEd = {knm(torque[i])} with VEd = {kn(truss.shear[i])}; "
            "the capacity is the torque at the same ratio of the two",
            f"{count:.0f} × Ak = {enclosed:.0f} mm², tef = {wall:.0f} mm; TRd,c = 2 Ak tef fctd = "
            f"{knm(truss.cracking_torque[i])}",
            f"TEd / TRd,c + VEd / VRd,c = {plain[i]:.2f} (6.31)",
        ]
        if truss.stirrups[i] > 0:
            crushing = count * clauses.strut_torque(enclosed, wall, truss.strut_strength[i], cot_theta[i])
            lines.append(
                f"or cracked, cot θ = {cot_theta[i]:.2f}: outer stirrup legs {by_steel[i]:.2f}; "
                "TEd / TRd,max + VEd / VRd,max = "
                f"{by_strut[i]:.2f} (6.29), with TRd,max = {knm(crushing)}"
            )
        return "\n".join(lines)

    yield from TORSION.worst(
        truss.ultimate.stage.name, x, torque, torque / np.maximum(used, 1e-12), formula, torque > 1
    )


def needed_stirrups(analysis: Analysis) -> Array:
    """Asw / s of 500 MPa steel for shear and torsion at every stage, at the flattest strut that does not crush."""
    p, x, needed = analysis.parameters, analysis.layout.x, np.zeros_like(analysis.layout.x)
    for truss in () if analysis.is_hollow_core else analysis.trusses:
        # The root of strut (cot θ + tan θ) = 1.
        half = 1 / np.clip(2 * truss.combined[1], 1e-6, 1)
        cot_theta = np.minimum(half + np.sqrt(half**2 - 1), p.cot_theta_max)
        flow = np.interp(truss.design_places, x, truss.shear / truss.lever) + (
            truss.torque / truss.tube[0] if truss.twisted else 0
        )
        cracked = truss.concrete_share > 1
        least = clauses.least_stirrup_force(truss.full_width, analysis.member.concrete.fck) * (
            cracked | (not analysis.is_slab)
        )
        needed = np.maximum(needed, np.maximum(cracked * flow / cot_theta * p.gamma_s, least) / ADVISED_FYK)
    return needed


def stirrup_rules(analysis: Analysis) -> Findings:
    layout, truss, member = analysis.layout, analysis.trusses[-1], analysis.member
    needed, x = needed_stirrups(analysis), layout.x
    amount = f"{needed.max() * 1000:.0f} mm²/m of {ADVISED_FYK:g} MPa steel at x = {x[needed.round(9).argmax()]:.0f} mm"
    if not member.stirrups:
        if (truss.full_width < 1).any():
            yield Gap("Its web is interrupted, so no stirrups can be sized.")
        elif needed.any():
            cure = "add them" if analysis.is_slab else 'add them, or set acts_as = "slab" if it is a strip of one'
            yield Gap(f"No stirrups are stated, and it needs up to {amount} (diagram stirrups_needed); {cure}.")
        return
    if (short := needed * ADVISED_FYK > layout.stirrup_force * (1 + 1e-6)).any():
        yield Note(
            f"Stirrups fall short within {stretch(x[short])}; it needs up to {amount} (diagram stirrups_needed)."
        )
    least, given = clauses.least_stirrup_force(truss.full_width, member.concrete.fck), layout.stirrup_force
    yield from LEAST_STIRRUPS.worst(
        "service",
        x,
        least / ADVISED_FYK,
        given / ADVISED_FYK,
        lambda i: (
            f"0.08 √fck bw = 0.08 × √{member.concrete.fck:g} × {truss.full_width[i]:.0f} = {least[i]:.1f} N/mm ≤ "
            f"Asw fyk / s = {given[i]:.1f} N/mm; shown as steel of {ADVISED_FYK:g} MPa"
        ),
        needed > 0,
    )
    spacing = np.min([np.where(force > 0, zone.spacing, np.inf) for zone, force in layout.stirrup_zones()], axis=0)
    for_torsion = truss.twisted & (truss.concrete_share > 1)
    depth = np.maximum(*truss.ultimate.effective_depths)
    outer = truss.tube[1] + 4 * truss.tube[2]
    # Half the outer perimeter is b + h.
    torsion_limit = np.minimum(outer / 8, outer / 2 - (layout.tops[0] - layout.soffit))
    limit = np.where(for_torsion, np.minimum(0.75 * depth, torsion_limit), 0.75 * depth)
    yield from SPACING.worst(
        "service",
        x,
        spacing,
        limit,
        lambda i: (
            f"s = {spacing[i]:g} mm ≤ 0.75 d = 0.75 × {depth[i]:.0f} mm"
            + (f", and for torsion min(u / 8, b) = {torsion_limit[i]:.0f} mm" if for_torsion[i] else "")
        ),
        np.isfinite(spacing) & (needed > 0),
    )
    yield from _leg_spacing(analysis, depth, needed > 0)


def _leg_spacing(analysis: Analysis, depth: Array, where: Mask) -> Findings:
    layout, truss = analysis.layout, analysis.trusses[-1]
    legs = sum((zone.legs * (force > 0) for zone, force in layout.stirrup_zones()), np.zeros_like(depth))
    webs = webs_of(layout.parts[0][layout.typical]).count
    spacing = (truss.full_width / webs - 2 * LEG_INSET) / np.maximum(legs / webs - 1, 1)
    limit = 1.5 * depth if analysis.is_slab else np.minimum(0.75 * depth, 600)

    def formula(i: Place) -> str:
        rule = "1.5 d" if analysis.is_slab else "min(0.75 d, 600 mm)"
        return (
            f"st = {spacing[i]:.0f} mm ≤ {rule} = {limit[i]:.0f} mm, "
            f"for {legs[i]:.0f} legs spread evenly in {truss.full_width[i]:.0f} mm, "
            f"the outer ones {LEG_INSET:g} mm from the faces"
        )

    yield from LEG_SPACING.worst("service", layout.x, spacing, limit, formula, where & (legs > 0))
