"""The diagrams, values and tendon results of an analysis. Their keys are public: docs/results.md."""

from typing import Any

import numpy as np

from ..analysis.equivalent_loads import equivalent_loads
from ..analysis.hollow_core.cores import cores_of
from ..analysis.layout import torsion_of
from ..analysis.long_term import simplified_final_force
from ..analysis.member import Analysis
from ..analysis.prestress import prestress_of
from ..codes.en1990 import CHARACTERISTIC
from ..geometry.section import Section
from ..model.solid import Array
from ..model.units import AREA_PER_LENGTH, FORCE, LENGTH, LINE_LOAD, MOMENT, PERCENT, RATIO, STRESS, Dimension
from .hollow_cores import interaction
from .interface import METHODS, interface_of
from .results import EquivalentLoad, Plot, Reaction, SectionSummary, Series, TendonResult
from .shear import ADVISED_FYK, needed_stirrups


def section_summary(section: Section) -> SectionSummary:
    return SectionSummary(
        shape=section,
        area=section.area,
        depth=section.depth,
        width=section.width,
        centroid=section.centroid[1] - section.bounds[1],
        inertia=section.inertia,
        torsion_constant=torsion_of(section).constant,
        voids=section.voids,
    )


def _at_transfer(analysis: Analysis) -> Array:
    return next(found for found in analysis.deflections if found.service is analysis.transfer).deflection


def diagrams(analysis: Analysis) -> dict[str, Series]:
    layout, transfer, final = analysis.layout, analysis.transfer.state, analysis.final
    prestress = prestress_of(layout, transfer.force, analysis.member.final_supports, transfer.age)
    early, late = (layout.at_height(state.stress[0], layout.faces[..., 2]).T for state in (transfer, final.state))
    rare = final.stress_range(CHARACTERISTIC, layout.faces, np.zeros(2, dtype=int))
    truss, ultimate = analysis.trusses[-1], analysis.ultimates[-1]
    found = {
        "moment_primary": Series("Primary moment at transfer", MOMENT, prestress.primary_moment),
        "moment_secondary": Series("Secondary moment at transfer", MOMENT, prestress.secondary_moment),
        "bending_design_max": Series("Greatest design moment", MOMENT, ultimate.moment[0]),
        "bending_design_min": Series("Least design moment", MOMENT, ultimate.moment[1]),
        "bending_resistance_sagging": Series("Sagging resistance", MOMENT, ultimate.resistance(0).moment),
        "bending_resistance_hogging": Series("Hogging resistance", MOMENT, -ultimate.resistance(1).moment),
        "shear_design": Series("Design shear, net of the tendons", FORCE, truss.shear),
        "shear_resistance_concrete": Series("Resistance without stirrups", FORCE, truss.concrete_resistance),
        "stirrups_needed": Series("Stirrups needed, as 500 MPa steel", AREA_PER_LENGTH, needed_stirrups(analysis)),
        "stirrups_given": Series("Stirrups given", AREA_PER_LENGTH, layout.stirrup_force / ADVISED_FYK),
        "stress_top_transfer": Series("Top at transfer", STRESS, early[0]),
        "stress_bottom_transfer": Series("Bottom at transfer", STRESS, early[1]),
        "stress_top_final": Series("Top at end of life, quasi-permanent, uncracked", STRESS, late[0]),
        "stress_bottom_final": Series("Bottom at end of life, quasi-permanent, uncracked", STRESS, late[1]),
        "tension_top_characteristic": Series("Greatest at the top, characteristic, uncracked", STRESS, rare[0, :, 0]),
        "tension_bottom_characteristic": Series(
            "Greatest at the bottom, characteristic, uncracked", STRESS, rare[0, :, 1]
        ),
        "deflection_transfer": Series("Deflection at transfer", LENGTH, _at_transfer(analysis)),
        "deflection_final": Series(
            "Deflection at end of life, quasi-permanent", LENGTH, analysis.deflections[-1].deflection
        ),
    }
    if analysis.member.topping:
        topping = layout.at_height(final.state.stress[1], layout.tops[1][:, None])[:, 0]
        found["stress_topping_final"] = Series("Top of the topping at end of life, quasi-permanent", STRESS, topping)
        interface = interface_of(truss, analysis.member.topping)
        found["interface_stress"] = Series("Design shear at the interface", STRESS, interface.stress)
        for method in METHODS:
            found[f"interface_{method.lower()}"] = Series(
                f"Resistance by {method}", STRESS, interface.resistances[method]
            )
    if analysis.is_hollow_core:
        del found["stirrups_needed"], found["stirrups_given"]
        resistance = interaction(analysis.web_shears[-1]).shear_resistance
        found["shear_resistance_concrete"] = Series("Resistance of the webs", FORCE, resistance)
    if truss.twisted:
        found["torque_design"] = Series("Design torque", MOMENT, truss.torque)
    return found


def values(analysis: Analysis) -> dict[str, Series]:
    layout, transfer, final = analysis.layout, analysis.transfer.state, analysis.final.state
    concrete, middle, late = layout.concretes[0], layout.middle, analysis.deflections[-1].deflection
    shrinkage = concrete.shrinkage(final.age) - concrete.shrinkage(transfer.age)
    found: dict[str, tuple[str, Dimension, float]] = {
        "creep_coefficient": ("Creep coefficient from transfer", RATIO, concrete.creep(final.age, transfer.age)),
        "shrinkage_strain": ("Shrinkage after transfer", RATIO, shrinkage),
        "camber_transfer": ("Greatest camber at transfer", LENGTH, max(-_at_transfer(analysis).min(), 0)),
        "deflection_long_term": ("Largest deflection at end of life", LENGTH, late[np.abs(late).argmax()]),
    }
    tendons = ~layout.steel.bar
    first, last = (state.force[tendons, middle].sum() for state in (transfer, final))
    if first > 0:
        simplified = simplified_final_force(layout, transfer, final)[:, middle].sum()
        found |= {
            "prestress_transfer": ("Prestress at mid-length after transfer", FORCE, first),
            "prestress_final": ("Prestress at mid-length at end of life", FORCE, last),
            "long_term_loss": ("Long-term loss at mid-length, step by step", PERCENT, 100 * (1 - last / first)),
            "long_term_loss_simplified": (
                "Long-term loss at mid-length by (5.46)",
                PERCENT,
                100 * (1 - simplified / first),
            ),
        }
    if analysis.is_hollow_core:
        cores = cores_of(layout.parts[0][layout.typical])
        found |= {
            "cores": ("Closed cores", RATIO, cores.count),
            "webs": ("Webs", RATIO, len(cores.webs)),
            "web_width": ("Least total width of the webs", LENGTH, cores.web_width),
            "outer_web": ("Thinner outer web", LENGTH, min(box.outer_web for box in cores.boxes)),
            "top_flange": ("Top flange", LENGTH, min(box.top_flange for box in cores.boxes)),
            "bottom_flange": ("Bottom flange", LENGTH, min(box.bottom_flange for box in cores.boxes)),
        }
    for number, (x, design) in enumerate(zip(layout.supports, analysis.ultimates[-1].reactions[0], strict=True), 1):
        found[f"reaction_{number}_design"] = (f"Greatest design reaction at x = {x:.0f} mm", FORCE, design)
    return {key: Series(title, dimension, np.array(float(value))) for key, (title, dimension, value) in found.items()}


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


def plots(analysis: Analysis) -> dict[str, Plot]:
    cases = [
        (interaction(web), web.truss.torque, web.truss.ultimate.stage.name)
        for web in analysis.web_shears
        if web.truss.twisted
    ]
    if not cases:
        return {}
    used = np.array([np.where(torque > 1, found.utilisation(torque), 0) for found, torque, _ in cases])
    case, i = np.unravel_index(used.round(9).argmax(), used.shape)
    found, torque, stage = cases[case]
    resistance, per_torque = found.shear_resistance[i], found.per_torque[i]
    most = min(found.top_flange[i], found.outer_web[i], resistance / per_torque)
    plot = Plot(
        title=f"Shear and torsion at x = {analysis.layout.x[i]:.0f} mm, {stage}",
        x_title="Shear",
        x_dimension=FORCE,
        y_title="Torque",
        y_dimension=MOMENT,
        lines={"Resistance": np.array([(0, most), (resistance - per_torque * most, most), (resistance, 0)])},
        points={"Design point": np.array([(found.shear[i], torque[i])])},
    )
    return {"shear_torsion": plot}


def history(analysis: Analysis) -> tuple[Array, dict[str, Series]]:
    """At the middle of each span, or the tip of an overhang."""
    layout = analysis.layout
    life = [
        found
        for found in analysis.deflections
        if found.service.stage.name not in ("lifting", "setting down") or not found.service.state.event
    ]
    series = {}
    for number, span in enumerate(layout.main_spans, 1):
        x = (span.start + span.end) / 2 if span.root is None else span.start + span.end - span.root
        deflections = np.array([found.deflection[layout.stations.index(x)] for found in life])
        series[f"deflection_span_{number}"] = Series(f"Deflection at x = {x:.0f} mm", LENGTH, deflections)
    if layout.curves:
        force = np.array([found.service.state.force[~layout.steel.bar, layout.middle].sum() for found in life])
        series["prestress"] = Series("Prestress at mid-length", FORCE, force)
    return np.array([found.service.state.age for found in life]), series


def tendon_results(analysis: Analysis) -> tuple[TendonResult, ...]:
    simplified = simplified_final_force(analysis.layout, analysis.transfer.state, analysis.final.state)
    return tuple(_tendon(analysis, row, force) for row, force in enumerate(simplified))


def _tendon(analysis: Analysis, row: int, simplified: Array) -> TendonResult:
    layout, steel = analysis.layout, analysis.layout.steel
    stressing, curve = layout.stressings[row], layout.curves[row]
    along = layout.stations.between(curve.start, curve.end) + steel.present[row] > 0
    x, samples, transfer = layout.x[along], stressing.samples, analysis.transfer.state.force[row, along]
    friction, lock_off = (np.interp(x, samples.x, force) for force in (stressing.friction, stressing.lock_off))
    loads = equivalent_loads(samples, stressing.lock_off + np.interp(samples.x, x, transfer - lock_off))
    axial, sideways, upwards = (np.interp(x, loads.points[:, 0], part / loads.lengths) for part in loads.spread.T)
    ends = (0, len(loads.points) - 1)
    return TendonResult(
        name=steel.names[row],
        x=x,
        points=np.column_stack([x, steel.basis[row, along, 1:]]),
        forces={
            "force_friction": Series("While the jack holds", FORCE, friction),
            "force_lock_off": Series("After draw-in", FORCE, lock_off),
            "force_transfer": Series("After elastic shortening", FORCE, transfer),
            "force_final": Series("At end of life, step by step", FORCE, analysis.final.state.force[row, along]),
            "force_final_simplified": Series("At end of life by (5.46)", FORCE, simplified[along]),
        },
        line_loads={
            "load_vertical": Series("Equivalent load, downwards", LINE_LOAD, -upwards),
            "load_sideways": Series("Equivalent load, along y", LINE_LOAD, sideways),
            "load_axial": Series("Friction or bond, along x", LINE_LOAD, axial),
        },
        point_loads=tuple(
            EquivalentLoad(
                kind="anchor" if i in ends else "corner",
                point=tuple(loads.points[i].tolist()),
                force=tuple(force.tolist()),
            )
            for i, force in enumerate(loads.concentrated)
            if force.any()
        ),
        elongation=stressing.elongation,
        draw_in_length=stressing.draw_in_length,
        transmission_length=float(steel.lpt[row]) or None,
    )
