"""Profiles and their preview, against the geometry of parabolas and the statics of balanced beams."""

from dataclasses import replace

import numpy as np
import pytest

from freecad_prestress.checks.verify import verify
from freecad_prestress.design.profile import ProfilePoint, path_through, points_of, preview, settled
from freecad_prestress.formats.toml_file import read_model
from freecad_prestress.geometry.curve import Curve
from freecad_prestress.model import InputError, Rectangle, Segment, Support
from tests.design.designed import EXAMPLES, P, beam, smooth_tendon


def points(*rows):
    kinds = {kind[0]: kind for kind in ("anchor", "low", "high", "inflection")}
    return tuple(ProfilePoint(kinds[kind], x, z) for kind, x, z in rows)


def draped(member, *rows, **more):
    return replace(member, tendons=(smooth_tendon(path_through(points(*rows)), **more),))


PROFILES = [
    [("a", 0, 450), ("l", 10000, 120), ("a", 20000, 450)],
    [("a", 0, 450), ("l", 6400, 140), ("i", 14400, 0), ("h", 16000, 740), ("l", 22000, 300), ("a", 26000, 450)],
    [("a", 0, 450), ("i", 3000, 0), ("h", 4000, 700), ("l", 12000, 100), ("i", 19000, 0), ("a", 20000, 450)],
    [("a", 0, 450), ("l", 5000, 100), ("l", 9000, 100), ("a", 14000, 500)],
    [("a", 0, 700), ("l", 6000, 450)],
    [("a", 0, 100), ("a", 6000, 200)],
]


@pytest.mark.parametrize("rows", PROFILES)
def test_the_path_is_smooth_and_passes_through_its_points(rows):
    found = settled(points(*rows))
    curve = Curve(path_through(found))
    assert curve.corners == {}
    samples = curve.at([point.x for point in found])
    assert samples.points[:, 2] == pytest.approx([point.z for point in found])
    level = [point.kind in ("low", "high") for point in found]
    assert samples.tangents[level, 2] == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("rows", PROFILES)
def test_the_points_come_back_from_their_path(rows):
    given, found = settled(points(*rows)), points_of(path_through(points(*rows)))
    assert [point.kind for point in found] == [point.kind for point in given]
    assert np.array([(p.x, p.z) for p in found]) == pytest.approx(np.array([(p.x, p.z) for p in given]), abs=1e-3)


def test_a_reverse_curve_drops_in_proportion_to_its_length():
    # 600 mm × 1600 / 9600.
    assert settled(points(*PROFILES[1]))[2].z == pytest.approx(740 - 100)


def test_a_vertex_inside_a_segment_is_found():
    found = points_of([Segment(parabola=((0, 400), (1000, 200), (4000, 800)))])
    # z = 400 - 0.3 x + x² / 10 000.
    assert (found[1].kind, found[1].x, found[1].z) == ("low", pytest.approx(1500), pytest.approx(175))


def test_a_path_that_points_cannot_hold_is_refused_unless_asked_for():
    harped = [Segment(line=((0, 450), (5000, 100), (10000, 450)))]
    with pytest.raises(InputError, match="from the parabolas"):
        points_of(harped)
    assert points_of(harped, exact=False)[1] == ProfilePoint("low", 5000, 100)


@pytest.mark.parametrize(
    "rows",
    [
        [("a", 0, 1)],
        [("a", 0, 1), ("i", 5, 1)],
        [("a", 0, 1), ("l", 500, 1), ("a", 400, 1)],
        [("a", 0, 1), ("a", 500, 1), ("a", 900, 1)],
        [("a", 0, 1), ("l", 500, float("nan")), ("a", 900, 1)],
        [("h", 0, 9), ("i", 100, 1), ("i", 200, 1), ("l", 900, 1)],
    ],
)
def test_bad_points_are_refused(rows):
    with pytest.raises(InputError):
        path_through(points(*rows))


def test_pajari_figure_39_balances_7_53_kn_per_metre():
    member = beam(10000, g=0, section=Rectangle(width=260, depth=500))
    found = preview(draped(member, ("a", 0, 250), ("l", 5000, 125), ("a", 10000, 250), area=650), P)
    (span,) = found.spans
    assert span.permanent == pytest.approx(3.25)
    # For his force of 752.7 kN.
    assert span.uplift * 752.7e3 / found.force_final.mean() == pytest.approx(7.53, abs=0.005)


def test_the_uplift_with_reverse_curves_has_the_fixing_moment_of_the_tendon():
    # Over 0.1 L at each end they leave a mean drape of 0.6 h, so 7.2 P h / L².
    member = beam(20000, [Support(at=0, kind="fixed"), Support(at=20000, kind="fixed")])
    found = preview(draped(member, ("h", 0, 700), ("l", 10000, 200), ("h", 20000, 700)), P)
    assert found.spans[0].uplift == pytest.approx(7.2 * found.force_final.mean() * 500 / 20000**2, rel=2e-3)
    assert found.spans[0].permanent == pytest.approx(21)


def test_a_cantilever_is_lifted_by_2_p_h_over_l_squared():
    found = preview(draped(beam(6000, [Support(at=0, kind="fixed")]), ("a", 0, 650), ("l", 6000, 450)), P)
    assert found.spans[0].uplift == pytest.approx(2 * found.force_final.mean() * 200 / 6000**2, rel=3e-3)
    assert found.spans[0].permanent == pytest.approx(21)


def test_stresses_are_those_of_beam_theory():
    found = preview(draped(beam(20000, section_properties="gross"), *PROFILES[0]), P)
    i, modulus = np.abs(found.x - 10000).argmin(), 400 * 900**2 / 6

    def stress(force, load, face):
        return -force[i] / 360e3 + face * (load * 20000**2 / 8 - force[i] * 330) / modulus

    assert found.top_transfer[i] == pytest.approx(stress(found.force_transfer, 9, -1))
    assert found.bottom_transfer[i] == pytest.approx(stress(found.force_transfer, 9, 1))
    assert found.bottom_service[0, i] == pytest.approx(stress(found.force_final, 36, 1))
    assert found.bottom_service[1, i] == pytest.approx(stress(found.force_transfer, 21, 1))


def test_violations_are_those_that_the_check_fails():
    member = read_model(EXAMPLES / "two_span_beam.toml").members[0]
    assert preview(member, P).violations == ()
    moved = list(points_of(member.tendons[0].path))
    moved[1:3] = replace(moved[1], z=100), replace(moved[2], x=15700)
    member = replace(member, tendons=(replace(member.tendons[0], path=path_through(moved)),))
    cover, radius = preview(member, P).violations
    assert (cover.needed, cover.given) == (90, pytest.approx(100 - 40))
    assert cover.start < 6400 < cover.end
    assert (radius.start, radius.end, radius.given) == pytest.approx((15700, 16000, 300 * 9600 / (2 * 640)))
    checks = {check.id: (check.demand, check.capacity) for check in verify(member, P).checks}
    assert checks["cover"] == pytest.approx((cover.needed, cover.given))
    assert checks["tendon_radius"] == pytest.approx((radius.needed, radius.given))


def test_a_corner_has_no_radius():
    tendon = smooth_tendon([Segment(line=((0, 450), (5000, 150), (10000, 450)))])
    (found,) = preview(beam(10000, tendons=(tendon,)), P).violations
    assert (found.kind, found.start, found.given) == ("radius", 5000, 0)
