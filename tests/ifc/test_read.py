import math
import subprocess
import sys
import zipfile

import ifcopenshell.geom
import ifcopenshell.guid
import pytest

from freecad_prestress.formats.ifc import read_ifc, write_back
from freecad_prestress.formats.toml_file import Design, Rule
from freecad_prestress.geometry.body import body_of
from freecad_prestress.model import HollowCore, InputError, Member
from tests.ifc.ifc_helpers import EXAMPLES, STRAND, Foreign, design, rated

CORED = {"shape": "hollow-core", "width": 300, "depth": 600, "cores": 1}
CORED |= {"core_width": 150, "core_height": 300, "core_spacing": 200}


def middle(element):
    return body_of(element.section, element.length).at(element.length / 2)


@pytest.fixture
def model():
    model = Foreign()
    model.beam("Good")
    return model


@pytest.fixture
def path(tmp_path):
    return tmp_path / "model.ifc"


@pytest.mark.parametrize("unit", ["MILLIMETERS", "METERS", "FEET"])
def test_any_length_unit(unit, path):
    model = Foreign(unit)
    model.beam("A")
    model.beam("B")
    found = read_ifc(model.saved(path), design("Name=B")).members[0]
    assert (found.length, middle(found).width, middle(found).depth) == pytest.approx((8000, 300, 600))
    assert found.placement.origin == pytest.approx((0, 1000, -300), abs=1e-6)


@pytest.mark.parametrize("radius", [40.0, 300.0, 2000.0])
def test_curved_faces_are_within_a_thousandth(radius, path):
    model = Foreign()
    model.beam("Round", profile=model.file.createIfcCircleProfileDef("AREA", None, None, radius), length=20000)
    section = middle(read_ifc(model.saved(path), geometry_only=True).elements[0])
    assert (section.area, section.inertia) == pytest.approx((math.pi * radius**2, math.pi * radius**4 / 4), rel=1e-3)


def test_openings_are_cut_and_a_stated_section_ignores_them_only_if_told_to(model, path):
    hole = model.file.createIfcRectangleProfileDef("AREA", None, None, 4000.0, 200.0)
    opening = model.add("Good", model.shape(model.extrusion(hole, 400, (3800, 0, 0))), "IfcOpeningElement")
    model.file.createIfcRelVoidsElement(
        ifcopenshell.guid.new(), None, None, None, model.file.by_type("IfcBeam")[0], opening
    )
    (found,) = read_ifc(model.saved(path), design("Name=Good")).elements
    assert middle(found).area == pytest.approx(300 * 400)
    assert "at x = 4000 mm the body has only 67%" in read_ifc(path, design(section=CORED)).elements[0].reason
    stated = read_ifc(path, design(section=CORED, opening=[]))
    assert isinstance(stated.members[0].section, HollowCore)
    assert "leaves out the openings" in stated.warnings[0]
    write_back(path, rated(stated, 0.5), path)
    assert read_ifc(path).members == stated.members
    path.write_text(path.read_text().replace("4000.,200.)", "4000.,300.)"))
    assert "only 50%" in read_ifc(path).elements[0].reason


def test_only_selected_elements_are_tessellated(model, path, monkeypatch):
    model.beam("Other", length=7000)
    create_shape, names = ifcopenshell.geom.create_shape, []

    def recording(settings, element, *rest):
        names.append(element.Name)
        return create_shape(settings, element, *rest)

    monkeypatch.setattr(ifcopenshell.geom, "create_shape", recording)
    read_ifc(model.saved(path), design("IfcBeam, Name=Good"))
    assert names == ["Good"]


def test_geometry_only_lists_beams_slabs_and_members_that_have_a_body(model, path):
    for ifc_class in ("IfcSlab", "IfcMember", "IfcWall"):
        model.add(ifc_class, model.shape(model.extrusion()), ifc_class)
    model.add("No body", None)
    elements = read_ifc(model.saved(path), geometry_only=True).elements
    assert [(one.name, one.reason, one.length) for one in elements] == [
        (name, "", 8000) for name in ("Good", "IfcSlab", "IfcMember")
    ]


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"tendon": [STRAND | {"name": "Astray", "y": 400}]}, "Astray"),
        ({"supports": [0, 9000]}, "supports: x = 9000 mm is off the member"),
        ({"section": CORED | {"width": 1200}}, "section: it is 1200 × 600 mm, but the body only 300 × 600 mm"),
        ({"topping": {"thickness": 50}}, "topping, concrete: it is missing"),
    ],
)
def test_a_rule_that_does_not_fit_stops_only_that_element(keys, reason, model, path):
    model.beam("Bad")
    good, bad = read_ifc(model.saved(path), design("IfcBeam", Rule("Name=Bad", keys))).elements
    assert isinstance(good, Member)
    assert reason in bad.reason
    assert (bad.length, middle(bad).area) == pytest.approx((8000, 180000))


def test_unusable_elements_stop_only_themselves(model, path):
    model.add("No body", None)
    model.beam("No length", length=0)
    twins = model.beam("Twin"), model.beam("Twin")
    twins[1].GlobalId = twins[0].GlobalId
    solid = model.beam("Damaged").Representation.Representations[0].Items[0]
    text = model.saved(path).read_text()
    path.write_text("".join(line for line in text.splitlines(True) if not line.startswith(f"#{solid.Position.id()}=")))
    project = read_ifc(path, design())
    assert [one.name for one in project.members] == ["Good"]
    expected = ["it has no body", "cannot build its body", "not unique", "not unique", f"damaged at #{solid.id()}"]
    for element, reason in zip(project.elements[1:], expected, strict=True):
        assert reason in element.reason
    assert "only in part" in project.warnings[0]


def test_an_unforeseen_failure_stops_only_its_element(model, path, monkeypatch):
    model.beam("Bad", length=7000)
    create_shape = ifcopenshell.geom.create_shape
    monkeypatch.setattr(
        ifcopenshell.geom, "create_shape", lambda *given: 1 / 0 if given[1].Name == "Bad" else create_shape(*given)
    )
    for project in (read_ifc(model.saved(path), design()), read_ifc(path, geometry_only=True)):
        good, bad = project.elements
        assert good.length == 8000
        assert "ZeroDivisionError" in bad.reason


def test_a_rule_that_selects_nothing_is_a_warning(model, path):
    project = read_ifc(model.saved(path), design("IfcBeam", Rule("IfcSlab", {})))
    assert len(project.members) == 1
    assert [warning.partition(";")[0] for warning in project.warnings] == ["apply 2: 'IfcSlab' selects nothing"]


def test_a_model_without_design_data_says_where_to_give_it(model, path):
    project = read_ifc(model.saved(path))
    assert project.elements == ()
    assert "--design" in project.warnings[0]


@pytest.mark.parametrize("selector", ["IfcBeam, Name=", "IfcBeam Name is TT33", "IfcBeam, Name=/(/"])
def test_a_bad_selector_is_an_error(selector, model, path):
    with pytest.raises(InputError, match=r"^apply 1, select: .* is not a valid selector"):
        read_ifc(model.saved(path), Design(rules=(Rule(selector, {}),)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"])
def test_raw_accents_are_read(encoding, model, path):
    path.write_text(model.saved(path).read_text().replace("'Good'", "'Träger'"), encoding=encoding)
    assert [one.name for one in read_ifc(path, design('Name="Träger"')).members] == ["Träger"]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data[: len(data) // 2], "it is truncated"),
        (lambda data: b"", "it is not an IFC file"),
        (lambda data: b"<?xml version='1.0'?>", "it is not an IFC file"),
        (lambda data: data.replace(b"(('IFC4'))", b"(('IFC7'))"), "does not read its schema, IFC7"),
        (lambda data: b"PK\x03\x04" + data[:99], "the archive is truncated"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(spoil, message, model, path):
    path.write_bytes(spoil(model.saved(path).read_bytes()))
    with pytest.raises(InputError, match=message) as raised:
        read_ifc(path)
    assert raised.value.place == (str(path),)


def test_a_missing_file_and_an_archive_without_a_model(path):
    with pytest.raises(InputError, match="cannot be read"):
        read_ifc(path)
    with zipfile.ZipFile(path.with_suffix(".ifczip"), "w") as archive:
        archive.writestr("notes.txt", "")
    with pytest.raises(InputError, match=r"holds 0 \.ifc files"):
        read_ifc(path.with_suffix(".ifczip"))


def test_without_ifcopenshell_the_package_imports_and_says_how_to_get_it():
    script = (
        "import sys; sys.modules['ifcopenshell'] = None; from freecad_prestress.formats import ifc; ifc.read_ifc('a')"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=EXAMPLES.parent, capture_output=True, text=True)
    message = run.stderr.splitlines()[-1]
    assert "InputError: IFC needs IfcOpenShell" in message
    assert "pip install" in message
    assert "FreeCAD" in message
