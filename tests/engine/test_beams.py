"""Moments, reactions and deflections against the textbook cases of beam theory."""

import numpy as np
import pytest
from scipy.integrate import quad

from freecad_prestress.checks.verify import verify
from freecad_prestress.model import ANNEXES, Parameters
from tests.engine.members import analysed, checked, diagram, ideal_tendon, member, rectangle

EI, L = 30000 * 300 * 600**3 / 12, 10000
LIGHT = {"class": "C90/105", "E": 30000, "unit_weight": 0}
UNIFORM = {"action": "permanent", "line": 2}
FIXED = {"at": 0, "kind": "fixed"}


def loaded(*loads, **table):
    """The state just after the loads came on, with a function that reads a field of it at x."""
    analysis = analysed(concrete=LIGHT, load=list(loads), **table)
    state = next(service.state for service in analysis.services if service.stage.in_service)
    return state, lambda field, x: np.interp(x, analysis.layout.x, getattr(state, field))


@pytest.mark.parametrize(
    ("supports", "at", "moment", "deflection"),
    [
        ([0, L], L / 2, L**2 / 4, 10 * L**4 / 384),
        ([FIXED], L, 0, L**4 / 4),
        ([{"at": L, "kind": "fixed"}], 0, 0, L**4 / 4),
        ([FIXED, L], 0, -(L**2) / 4, 0),
        ([FIXED, {"at": L, "kind": "fixed"}], L / 2, L**2 / 12, 2 * L**4 / 384),
        ([0, L / 2, L], L / 2, -(L**2) / 16, 0),
        ([{"at": 0, "rotational_stiffness": 3 * EI / L / 1e6}, L], 0, -(L**2) / 8, 0),
    ],
)
def test_uniform_load(supports, at, moment, deflection):
    _, read = loaded(UNIFORM, supports=supports)
    assert read("moment", at) == pytest.approx(moment, rel=1e-6, abs=1)
    assert read("deflection", at) == pytest.approx(deflection / EI, rel=1e-6, abs=1e-9)


def test_a_spring_as_stiff_as_the_beam_takes_half_of_what_a_rigid_support_would():
    state, read = loaded(UNIFORM, supports=[0, {"at": L / 2, "kind": "spring", "stiffness": 48 * EI / L**3}, L])
    assert state.reactions[1] == pytest.approx(5 * 2 * L / 8 / 2)
    assert read("deflection", L / 2) == pytest.approx(10 * L**4 / 384 / EI / 2)


def test_settlement_of_the_middle_support():
    _, read = loaded(supports=[0, {"at": L / 2, "settlement": 2}, L])
    assert read("moment", L / 2) == pytest.approx(12 * EI * 2 / L**2)


def test_triangular_partial_and_point_loads():
    state, read = loaded({"action": "permanent", "line": [0, 3]})
    assert state.reactions == pytest.approx([3 * L / 6, 3 * L / 3])
    assert read("deflection", L / 2) == pytest.approx(5 * 3 * L**4 / 768 / EI, rel=1e-6)
    state, _ = loaded({"action": "permanent", "area": 10, "from": 2000, "to": 4000})
    assert state.reactions == pytest.approx([4200, 1800])
    _, read = loaded({"action": "permanent", "point": 5, "at": 3000})
    assert read("deflection", 3000) == pytest.approx(5000 * 3000**2 * 7000**2 / (3 * EI * L))


def test_a_tapered_propped_cantilever():
    stations = [{"at": 0, "section": rectangle(300, 900)}, {"at": L, "section": rectangle(300, 400)}]
    state, _ = loaded(UNIFORM, supports=[FIXED, L], section={"shape": "varying", "stations": stations})
    work = [quad(lambda s, n=n: s**n / (400 + 500 * s / L) ** 3, 0, L)[0] for n in (3, 2)]
    assert state.reactions[1] == pytest.approx(work[0] / work[1], rel=1e-5)


def test_a_straight_eccentric_tendon_over_two_spans():
    result = checked(
        supports=[0, L / 2, L], section_properties="gross", tendon=[ideal_tendon(1000, {"line": [[0, 200], [L, 200]]})]
    )
    assert diagram(result, "moment_primary", L / 2) == pytest.approx(-100)
    assert diagram(result, "moment_secondary", [0, L / 4, L / 2]) == pytest.approx([0, 75, 150], abs=1e-6)


def test_pattern_loading_of_two_spans():
    imposed = {"action": "imposed", "category": "B", "line": 8}
    result = checked(length=2 * L, supports=[0, L, 2 * L], concrete=LIGHT, load=[imposed])
    assert diagram(result, "bending_design_min", [L / 2, L]) == pytest.approx([-1.5 * 800 / 32, -1.5 * 800 / 8])
    assert diagram(result, "bending_design_max", L / 2) == pytest.approx(1.5 * 800 * 3 / 32)


@pytest.mark.parametrize(
    ("parameters", "greatest", "least"),
    [
        (Parameters(), 1.35 * 10 + 1.5 * 0.7 * 2 + 1.5 * 4, 10 - 1.5 * 3),
        (Parameters(combination="6.10ab"), 0.85 * 1.35 * 10 + 1.5 * 0.7 * 2 + 1.5 * 4, 10 - 1.5 * 3),
        (Parameters(combination="6.10ab", xi=0.5), 1.35 * 10 + 1.5 * (0.7 * 2 + 0.5 * 4), 10 - 1.5 * 3),
        (ANNEXES["FI"], 1.15 * 10 + 1.5 * 0.7 * 2 + 1.5 * 4, 0.9 * 10 - 1.5 * 3),
    ],
)
def test_combinations_with_each_action_leading(parameters, greatest, least):
    loads = [
        {"action": "permanent", "line": 10},
        {"action": "imposed", "category": "A", "line": 2},
        {"action": "snow", "line": 4},
        {"action": "wind", "line": -3},
    ]
    result = checked(parameters, concrete=LIGHT, load=loads)
    assert diagram(result, "bending_design_max", L / 2) == pytest.approx(greatest * 12.5)
    assert diagram(result, "bending_design_min", L / 2) == pytest.approx(least * 12.5)


def test_a_torque_is_shared_by_the_lever_rule():
    result = checked(load=[{"action": "permanent", "torque": 10, "at": 2000}])
    assert diagram(result, "torque_design", [1000, 5000]) == pytest.approx([1.35 * 8, 1.35 * 2], rel=1e-3)
    eccentric = checked(load=[{"action": "permanent", "line": 10, "y": 200}])
    assert diagram(eccentric, "torque_design", 0) == pytest.approx(1.35 * 10 * 0.2 * 5)


def test_diagrams_for_each_stage_and_combination():
    beam = member(load=[{"action": "imposed", "category": "B", "line": 10}])
    stages = verify(beam, Parameters(), stages=True).stages
    greatest = {label: diagrams["moment_max"].values.max() / 12.5e6 for label, diagrams in stages.items()}
    expected = {"characteristic": 14.5, "frequent": 9.5, "quasi-permanent": 7.5, "ultimate": 1.35 * 4.5 + 15}
    assert greatest == pytest.approx(
        {"transfer, characteristic": 4.5, "transfer, ultimate": 1.35 * 4.5}
        | {f"{stage}, {name}": value for stage in ("service", "end of life") for name, value in expected.items()}
    )
