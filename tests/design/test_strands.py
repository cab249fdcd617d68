"""Strand patterns and load-span tables, against the full check and the rectangular stress block."""

from dataclasses import replace

import pytest

from freecad_prestress.checks.verify import verify
from freecad_prestress.design.load_span import load_span_row, with_span, with_strands
from freecad_prestress.design.patterns import USUAL_STRAND, Places, candidate_positions, single
from freecad_prestress.design.strands import lightest_pattern
from freecad_prestress.formats.toml_file import read_model
from freecad_prestress.model import Bar, InputError, Load, Rectangle, Stages, Stirrups
from tests.design.designed import EXAMPLES, P, plank, precast

BEAM = precast(12000, 20, 15, section=Rectangle(width=380, depth=780))


def test_positions_in_a_rectangle_keep_cover_and_pitch():
    positions = candidate_positions(BEAM, P, USUAL_STRAND)
    # 10 + 10 mm of cover over a stirrup of 12 mm, and half a strand, is 38.25 mm.
    assert [y for y, z in positions if z == 40] == [-150, -100, -50, 0, 50, 100, 150]
    assert sorted({z for _, z in positions}) == [40, 90, 140, 190, 240, 290, 340, 740]


@pytest.mark.parametrize("member", [BEAM, plank(8000)], ids=["beam", "hollow core"])
def test_every_position_at_once_passes_cover_and_spacing(member):
    places = Places(member, candidate_positions(member, P, USUAL_STRAND))
    full = places.pattern(places.below, places.above).laid_in(member, replace(USUAL_STRAND, stress=100))
    checks = {check.id: check for check in verify(full, P).checks}
    assert not checks["cover"].fails
    assert not checks["spacing"].fails


def test_one_strand_keeps_a_stated_area():
    assert single(replace(USUAL_STRAND, count=None, area=186)).steel_area == 93
    assert single(replace(USUAL_STRAND, count=None, area=200)).steel_area == 100


def test_no_lighter_pattern_passes_the_full_check():
    member = plank(10000)
    found = lightest_pattern(member, P)
    assert verify(found.member, P).status == "ok"
    assert (len(found.member.laid_tendons), found.sleeved) == (found.strands, 0)
    places = Places(member, candidate_positions(member, P, USUAL_STRAND))
    lighter = [places.pattern(count - top, top) for count in range(1, found.strands) for top in range(count)]
    assert {verify(one.laid_in(member, USUAL_STRAND), P).status for one in lighter if one} == {"fail"}


def test_strands_move_up_where_that_saves_some():
    bars = (Bar(diameter=12, count=2, below_top=40, ends="anchored"), Bar(diameter=12, count=2, z=40, ends="anchored"))
    steel = {"bars": bars, "stirrups": (Stirrups(diameter=8, spacing=120),), "end_block_steel": 600}
    member = precast(9000, 10, 10, section=Rectangle(width=240, depth=520), **steel)

    def status(rows):
        tendons = tuple(replace(USUAL_STRAND, z=z, y=(-75, 75, -25, 25)[:count]) for z, count in rows.items())
        return verify(replace(member, tendons=tendons), P).status

    assert [status(rows) for rows in ({40: 4}, {40: 4, 90: 2}, {40: 2, 90: 4})] == ["fail", "fail", "ok"]
    assert lightest_pattern(member, P).strands == 6


def test_a_post_tensioned_member_that_passes_is_not_searched():
    with pytest.raises(InputError, match="needs no strands"):
        lightest_pattern(read_model(EXAMPLES / "two_span_beam.toml").members[0], P)


def test_sleeves_make_a_pattern_pass_that_fails_without_them():
    found = lightest_pattern(BEAM, P, reinforce=True)
    assert verify(found.member, P).status == "ok"
    assert 0 < found.sleeved <= found.strands / 2
    bonded = replace(found.member, tendons=tuple(replace(tendon, debond=()) for tendon in found.member.tendons))
    assert verify(bonded, P).status == "fail"


def test_given_positions_are_the_only_ones_used():
    positions = [(y, 40) for y in (-555, -336, -112, 112, 336, 555)]
    found = lightest_pattern(plank(7000), P, positions=positions)
    assert {(y, tendon.z) for tendon in found.member.tendons for y in tendon.y} < set(positions)


@pytest.mark.parametrize(
    ("member", "strand", "reason"),
    [
        (plank(14000, q=6), None, r"none of \d+ patterns .* fail bending"),
        (plank(14000, q=60), None, "needs at least"),
        (precast(6000, 20, 15), None, "cannot be fully verified. No stirrups"),
        (plank(6000), replace(USUAL_STRAND, stress=1500), "whatever the strands, it fails tendon_stress_jack"),
    ],
)
def test_the_reason_why_no_pattern_passes(member, strand, reason):
    with pytest.raises(InputError, match=reason):
        lightest_pattern(member, P, strand)


def test_a_cell_is_the_last_load_that_passes_and_agrees_with_the_stress_block():
    unit = with_strands(plank(8000), P, 6)
    cell, long = load_span_row(unit, P, [8000, 14000]).cells
    assert (cell.governing, long.load) == ("bending", None)
    spanned = with_span(unit, 8000)
    results = [
        verify(replace(spanned, loads=(*spanned.loads, Load(action="imposed", category="B", area=(load,)))), P)
        for load in (cell.load, cell.load + 1e-4)
    ]
    assert [result.status for result in results] == ["ok", "fail"]
    force = 6 * 93 * 1640 / 1.15
    moment = force * (265 - 35 - force / (2 * 1160 * 50 / 1.5))
    by_hand = (8 * moment / 8000**2 - 1.35 * (1.8 + results[0].section.area * 25e-6)) / 1.5 / 1200
    assert cell.load == pytest.approx(by_hand, abs=1.2e-4)


def test_a_unit_that_is_not_fully_checked_gets_no_load():
    (cell,) = load_span_row(with_strands(plank(8000, acts_as="beam"), P, 6), P, [6000]).cells
    assert (cell.load, cell.governing) == (None, "incomplete")
    assert "stirrups" in cell.reason


def test_details_keep_their_distance_from_the_nearer_end():
    zones = (Stirrups(diameter=8, spacing=100, end=1000), Stirrups(diameter=8, spacing=100, start=11000))
    unit = with_span(replace(BEAM, stirrups=zones, stages=Stages(lifting=(500, 11500))), 5800)
    assert [support.at for support in unit.supports] == [100, 5900]
    assert [unit.extent(zone) for zone in unit.stirrups] == [(0, 1000), (5000, 6000)]
    assert unit.stages.lifting == (500, 5500)


def test_the_stirrups_of_two_ends_do_not_add_up_in_a_short_unit():
    extents = ((0, 3000), (3000, 9000), (9000, 12000))
    zones = tuple(Stirrups(diameter=8, spacing=200, start=start, end=end) for start, end in extents)
    unit = with_span(replace(BEAM, stirrups=zones), 3800)
    assert [unit.extent(zone) for zone in unit.stirrups] == [(0, 2000), (2000, 4000)]


def test_a_span_in_metres_without_its_unit_is_refused():
    with pytest.raises(InputError, match="8 mm is too short for a span; bare numbers are in mm"):
        with_span(BEAM, 8)


def test_a_load_that_has_a_place_is_refused():
    with pytest.raises(InputError, match="whole length"):
        with_span(replace(BEAM, loads=(Load(action="permanent", point=1e4, at=3000),)), 6000)
