"""The analysis against closed forms, and against itself by another route."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from freecad_prestress.analysis.soil.deformation import deformation
from freecad_prestress.analysis.soil.flaps import flap_class, flap_forces, stiffness_length
from freecad_prestress.analysis.soil.grid import open_domain_width
from freecad_prestress.analysis.soil.load_path import PRANDTL, LoadPath
from freecad_prestress.analysis.soil.piles import pile_stiffness, piled_raft
from freecad_prestress.analysis.soil.profile import Profile
from freecad_prestress.analysis.soil.raft import Pressures, RaftAnalysis
from freecad_prestress.analysis.soil.steinbrenner import compliance
from tests.rafts.made_rafts import CLAY, ELASTIC_CLAY, FLAPS, KPA, LABORATORY, raft


def elastic(**changes):
    return RaftAnalysis(raft(**changes)).fine.elastic.settlement


def coarse_collapse(**changes):
    return RaftAnalysis(raft(**changes)).coarse.collapse().pressure


def test_steinbrenner_becomes_the_half_space():
    found = compliance(Profile(raft(soil=[{"thickness": 1e6, "E": 1000, "poisson": 0.3}]).soil), 20, 20)
    centre = 4 / math.pi * math.asinh(1)
    mean = centre - 4 / math.pi * (math.sqrt(2) - 1) / 3
    unit = 20 * (1 - 0.3**2)
    assert (found.centre, found.corner, found.mean) == pytest.approx(unit * np.array([centre, centre / 2, mean]), 1e-3)


def test_cutting_a_layer_in_two_changes_nothing():
    rising = {"su_gradient": 2, "E_gradient": 400}
    whole = [CLAY | rising]
    cut = [CLAY | rising | {"thickness": "5 m"}, CLAY | rising | {"thickness": "10 m", "su": 30, "E": 8000}]
    estimates = [compliance(Profile(raft(soil=soil).soil), 8000, 40_000).centre for soil in (whole, cut)]
    assert estimates[1] == pytest.approx(estimates[0], rel=1e-3)
    assert elastic(soil=cut) == pytest.approx(elastic(soil=whole), rel=1e-3)
    collapses = [RaftAnalysis(raft(soil=soil)).fine.collapse().pressure for soil in (whole, cut)]
    assert collapses[1] == pytest.approx(collapses[0], rel=0.01)


def test_a_strong_layer_acts_as_the_base():
    thin = CLAY | {"thickness": "2 m"}
    on_base = RaftAnalysis(raft(soil=[thin])).fine.collapse().pressure
    on_layer, error = RaftAnalysis(raft(soil=[thin, CLAY | {"su": 500, "E": 2e5}])).collapse()
    assert on_base > 1.15 * PRANDTL * 20 * KPA
    assert on_base <= on_layer <= on_base + error


def test_the_elements_do_not_lock():
    made = raft(soil=[CLAY | {"poisson": 0.499}])
    usual = RaftAnalysis(made).fine
    assert usual.elastic.settlement == pytest.approx(LoadPath(made, 6).elastic.settlement, rel=2e-3)
    assert usual.collapse().pressure == pytest.approx(PRANDTL * 20 * KPA, rel=0.02)


def test_the_default_domain_is_wide_enough():
    assert elastic(domain_width=4 * open_domain_width(raft())) == pytest.approx(elastic(), rel=2e-3)


def test_the_discretisation_estimate_covers_the_true_error():
    collapse, error = RaftAnalysis(raft()).collapse()
    assert 0 < collapse - PRANDTL * 20 * KPA <= error < 0.03 * collapse


def test_a_model_and_its_prototype_are_similar():
    soil = [LABORATORY["soil"][0] | {"thickness": 20_000}]
    prototype = RaftAnalysis(raft(width=8000, length=15_000, domain_width=80_000, soil=soil)).coarse.at(50 * KPA)
    model = RaftAnalysis(raft(**LABORATORY)).coarse.at(50 * KPA)
    assert prototype.settlement == pytest.approx(100 * model.settlement, rel=1e-4)


def test_the_state_at_a_pressure_is_in_equilibrium_with_it():
    path = RaftAnalysis(raft()).fine
    state = path.at(80 * KPA)
    forces = path.solver.element_forces(state.movement, state.stresses[0]).reshape(-1, 8, 2)
    on_base = path.strip.nodes[..., 1] == 15_000
    assert -forces[on_base, 1].sum() == pytest.approx(80 * KPA * 4000, rel=1e-3)
    assert state.settlement > 1.2 * path.elastic.settlement * 80 * KPA


def test_a_low_pressure_gives_the_elastic_settlement():
    path = RaftAnalysis(raft()).fine
    assert path.at(2 * KPA).settlement == pytest.approx(path.elastic.settlement * 2 * KPA, rel=1e-3)


def test_soil_that_keeps_its_volume_heaves_by_what_the_raft_displaces():
    path = RaftAnalysis(raft(soil=[CLAY | {"poisson": 0.499}])).fine
    drawn = deformation(path.strip, path.at(60 * KPA))
    top = drawn.outlines[:, 0, 1] == 0
    rise = np.ptp(drawn.outlines[top, :3, 0], axis=1) * (drawn.movement[top, :3, 1] @ [1 / 6, 4 / 6, 1 / 6])
    compressed = 60 * KPA * 4000 * 15_000 * (1 + 0.499) * (1 - 2 * 0.499) / (6 * (1 - 0.499))
    assert abs(rise.sum() + compressed) < 0.01 * drawn.settlement * 4000
    assert 0 < drawn.heave < drawn.settlement


def test_a_stiff_slab_is_a_rigid_one():
    stiff = {"thickness": 1000, "E": 1e8}
    assert elastic(flaps=FLAPS, **stiff) == pytest.approx(elastic(flaps=FLAPS), rel=1e-3)
    assert coarse_collapse(**stiff) == pytest.approx(coarse_collapse(), rel=5e-3)


def test_a_limp_slab_dishes_as_a_loaded_half_space():
    soil = [{"thickness": "400 m", "E": 6000, "poisson": 0.3}]
    path = RaftAnalysis(raft(thickness=20, E=100, interface=0, soil=soil)).fine
    centre, edge = path.elastic.movement[path.strip.underside[[0, -1]]]
    assert centre - edge == pytest.approx(2 * (1 - 0.3**2) / (math.pi * 6) * 8000 * math.log(2), rel=0.01)


def test_partial_adhesion_lies_between_smooth_and_rough():
    skirts = FLAPS | {"spacing": 7800}
    smooth, half, rough = (coarse_collapse(flaps=skirts, interface=adhesion) for adhesion in (0, 0.5, 1))
    assert 1.03 * smooth < half < rough / 1.03


def test_the_flap_moment_bends_the_flap_as_beam_theory_says():
    path = LoadPath(raft(flaps=FLAPS), 4)
    flap = flap_forces(path.solver, path.elastic)
    rigidity = 30_000 / (1 - 0.2**2) * 200**3 / 12
    lever_moment = flap.moment * (4000 - flap.depth) / rigidity
    tip = ((lever_moment[1:] + lever_moment[:-1]) / 2 * np.diff(flap.depth)).sum()
    assert flap.deflection[-1] > 0
    assert flap.deflection[-1] == pytest.approx(tip, rel=0.02)


def test_smooth_flaps_take_their_moment_from_shear_and_their_axial_force_from_the_tip():
    path = LoadPath(raft(flaps=FLAPS, interface=0), 4)
    flap = flap_forces(path.solver, path.elastic)
    from_shear = ((flap.shear[1:] + flap.shear[:-1]) / 2 * np.diff(flap.depth)).sum()
    assert flap.moment[0] - flap.moment[-1] == pytest.approx(from_shear, rel=0.02)
    assert flap.axial[0] > 0
    assert flap.axial == pytest.approx(flap.axial[0], rel=1e-6)


def test_flaps_are_classed_by_their_relative_stiffness():
    reach = stiffness_length(raft(**LABORATORY, flaps={"length": 50, "thickness": 3, "spacing": 50, "E": 4000}))
    assert reach == pytest.approx((4000 * 150 * 3**3 / 12 / 1.8) ** 0.25)
    assert [flap_class(length / reach) for length in (50, 95, 175)] == ["short", "intermediate", "long"]
    assert [flap_class(ratio) for ratio in (2, 4.5)] == ["short", "intermediate"]


def test_a_wide_raft_consolidates_as_an_oedometer():
    soil = [ELASTIC_CLAY | {"thickness": 400, "E_oedometer": 1500}]
    pressures = Pressures(characteristic=30 * KPA, quasi_permanent=30 * KPA, design=45 * KPA)
    found = RaftAnalysis(raft(width="40 m", soil=soil)).settlement(pressures)
    assert found.immediate + found.consolidation == pytest.approx(30 * 400 / 1500, rel=0.01)


@pytest.mark.parametrize("below", [1, 5])
def test_pile_stiffness_solves_the_equation_of_a_bar_on_springs(below):
    soil = [CLAY | {"thickness": "10 m"}, CLAY | {"E": 6000 * below}]
    made = raft(soil=soil, piles={"count": 1, "diameter": 400, "base_diameter": 600, "length": "10 m", "E": 2000})
    shear_modulus, rigidity = 6 / 2.98, 2000 * math.pi * 200**2
    reach = (0.25 + (2.5 * 0.51 - 0.25) / below) * 10_000
    shaft, base = 2 * math.pi * shear_modulus / math.log(reach / 200), 4 * 300 * below * shear_modulus / 0.51
    upwards = solve_ivp(lambda _, y: [y[1] / rigidity, shaft * y[0]], (0, 10_000), [1, base], rtol=1e-9)
    settlement, force = upwards.y[:, -1]
    assert pile_stiffness(made.piles, Profile(made.soil)) == pytest.approx(force / settlement, rel=1e-5)


def test_piles_softer_than_the_raft_give_no_number():
    assert piled_raft(75e3, 10e3, 9) is None
