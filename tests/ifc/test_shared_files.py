"""Files that other tools exported."""

import json

import ifcopenshell
import numpy as np
import pytest
import shapely.geometry

from freecad_prestress.checks.verify import verify_project
from freecad_prestress.formats.colours import colour_of
from freecad_prestress.formats.ifc import read_ifc, write_back
from freecad_prestress.formats.toml_file import Design, Rule, read_design
from freecad_prestress.geometry.body import body_of
from freecad_prestress.model import InputError
from tests.ifc.ifc_helpers import (
    EXAMPLES,
    HALL,
    PIERCED,
    changed_classes,
    colours,
    rated,
    results_of,
    validation_errors,
)

pytestmark = pytest.mark.shared

# Its outline has no axis. expected.json measures it along its smallest enclosing rectangle, the reader along its edges.
SKEW_SLAB = "0sfBnoLAb0R9H9P$iaZWyE"
GIRDERS = "pgsuper81_prestressed_girders_4x3.ifc"
OLD_IFCOPENSHELL = ifcopenshell.version.startswith("0.8")
FILES = [
    "archicad18_kanaalplaat_solid_2x3.ifczip",
    "hollowcore_11void_clipped_2x3.ifc",
    "revit19_floors_feet_2x3.ifc",
    "revit21_foundation_slabs_2x3.ifc",
    HALL,
    "tekla20_precast_parts_rebar_2x3.ifc",
    *([] if OLD_IFCOPENSHELL else [GIRDERS]),
]


def listed(folder, name):
    """The beams and slabs of expected.json by GlobalId, and a design that selects them."""
    entries = json.loads((folder / "expected.json").read_text())[name]
    expected = {entry["GlobalId"]: entry for entry in entries if "mid_area_mm2" in entry}
    return expected, Design(rules=(Rule(", ".join(expected), {"concrete": "C40/50"}),))


@pytest.mark.parametrize("name", FILES)
def test_geometry_is_as_expected_and_nothing_is_printed(name, shared_ifc, capfd):
    expected, design = listed(shared_ifc, name)
    members = read_ifc(shared_ifc / name, design).members
    assert {member.global_id for member in members} == expected.keys()
    for member in (member for member in members if member.global_id != SKEW_SLAB):
        section, entry = body_of(member.section, member.length).at(member.length / 2), expected[member.global_id]
        sizes = [entry[key] for key in ("length_mm", "mid_area_mm2", "depth_mm", "width_mm")]
        assert [member.length, section.area, section.depth, section.width] == pytest.approx(sizes, rel=0.005)
        assert section.voids == entry["voids"]
    assert capfd.readouterr().out == ""


def test_the_skew_slab_has_the_expected_outline(shared_ifc):
    expected, design = listed(shared_ifc, "revit21_foundation_slabs_2x3.ifc")
    members = read_ifc(shared_ifc / "revit21_foundation_slabs_2x3.ifc", design).members
    (corners,) = (member.section.vertices for member in members if member.global_id == SKEW_SLAB)
    rectangle = shapely.geometry.LineString(corners[:, :2]).minimum_rotated_rectangle
    length = np.linalg.norm(np.diff(rectangle.exterior.coords, axis=0), axis=1).max()
    sizes = [expected[SKEW_SLAB][key] for key in ("length_mm", "depth_mm")]
    assert [length, np.ptp(corners[:, 2])] == pytest.approx(sizes, rel=0.005)


@pytest.mark.parametrize("name", [name for name in FILES if name != HALL])
def test_a_write_back_keeps_the_rest_and_can_be_repeated(name, shared_ifc, tmp_path):
    source, out = shared_ifc / name, tmp_path / "out.ifc"
    expected, design = listed(shared_ifc, name)
    write_back(source, rated(read_ifc(source, design), 0.7), out)
    # ArchiCAD shares each body with the slab's type, so the slab gets one of its own, on the same layer.
    parted = {"IFCPRODUCTDEFINITIONSHAPE", "IFCPRESENTATIONLAYERASSIGNMENT"}
    assert changed_classes(source, out) <= (parted if name.startswith("archicad") else {"IFCSHAPEREPRESENTATION"})
    assert not validation_errors(out, express_rules=False) - validation_errors(source, express_rules=False)
    file = ifcopenshell.open(out)
    assert [colours(file.by_guid(one)) for one in expected] == [{colour_of("ok", 0.7)}] * len(expected)
    write_back(out, rated(read_ifc(out), 0.7), tmp_path / "again.ifc")
    assert (tmp_path / "again.ifc").read_bytes() == out.read_bytes()


def test_a_legacy_schema_is_named_or_else_its_elements_are_reported(shared_ifc):
    path = shared_ifc / "pgsuper62_girders_4x1_LEGACY.ifc"
    if OLD_IFCOPENSHELL:
        assert len(read_ifc(path, geometry_only=True).elements) == 6
    else:
        with pytest.raises(InputError, match="schema, IFC4X1"):
            read_ifc(path)


def test_sectioned_solids_are_refused_on_the_version_that_distorts_them(shared_ifc, monkeypatch):
    monkeypatch.setattr(ifcopenshell, "version", "0.8.5")
    (girder,) = read_ifc(shared_ifc / GIRDERS, listed(shared_ifc, GIRDERS)[1]).elements
    assert "upgrade it to 0.9" in girder.reason


def test_the_hall_roof_is_checked_and_written_back(shared_ifc, tmp_path):
    source, out = shared_ifc / HALL, tmp_path / "out.ifc"
    project = read_ifc(source, read_design(EXAMPLES / "hall_roof_design.toml"))
    results = verify_project(project)
    assert project.warnings == ()
    assert [one.name for one in results.elements] == ["TT33"] * 18
    for result in results.elements:
        assert result.status == ("incomplete" if result.global_id in PIERCED else "ok")
        assert all("opening" in gap for gap in result.gaps)
        assert {"bending", "shear", "deflection"} <= {check.id for check in result.checks}

    write_back(source, results, out)
    assert changed_classes(source, out) == {"IFCSHAPEREPRESENTATION"}
    assert not validation_errors(out, express_rules=False) - validation_errors(source, express_rules=False)
    file = ifcopenshell.open(out)
    for result in results.elements:
        unit = file.by_guid(result.global_id)
        assert results_of(unit)["Utilisation"] == pytest.approx(result.utilisation)
        assert colours(unit) == {colour_of(result.status, result.utilisation)}

    again = read_ifc(out)
    assert again == project
    write_back(out, results, tmp_path / "again.ifc")
    assert (tmp_path / "again.ifc").read_bytes() == out.read_bytes()


def test_the_ripped_units_do_not_take_the_strands_of_whole_ones(shared_ifc):
    first = read_design(EXAMPLES / "hall_roof_design.toml").rules[0]
    project = read_ifc(shared_ifc / HALL, Design(rules=(first,)))
    left_out = {one.global_id for one in project.elements} - {one.global_id for one in project.members}
    assert left_out == {"1BZFet000G5J4oDZSrD34v", "1BZBf$000O5Z4oDZSrCJWu", "1BZBf$000Nvp4oDZSrCJWs"}
