from dataclasses import replace

import ifcopenshell
import ifcopenshell.api.unit
import ifcopenshell.guid
import numpy as np
import pytest

from freecad_prestress.checks.results import Series
from freecad_prestress.formats.colours import FAILING, INCOMPLETE, STALE, colour_of
from freecad_prestress.formats.ifc import read_ifc, restore_colours, write_back
from freecad_prestress.formats.toml_file import Rule
from freecad_prestress.model import InputError, units
from tests.ifc.ifc_helpers import (
    AUTHORS_COLOUR,
    Foreign,
    changed_classes,
    check,
    colours,
    design,
    named,
    rated,
    results_of,
    statements,
    validation_errors,
)

GREEN = colour_of("ok", 0.7)
SHARING = ["nothing", "item", "product shape", "type's map", "mapped item"]


def three_beams(sharing):
    """A, B and C in their author's colour, on one layer."""
    model = Foreign()
    file = model.file
    if sharing == "nothing":
        shapes = [model.shape(model.extrusion(styled=True)) for _ in "ABC"]
    elif sharing == "item":
        solid = model.extrusion(styled=True)
        shapes = [model.shape(solid) for _ in "ABC"]
    elif sharing == "product shape":
        shapes = [model.shape(model.extrusion(styled=True))] * 3
    else:
        source = file.createIfcRepresentationMap(model.axes(), model.body(model.extrusion(styled=True)))
        file.createIfcBeamType(ifcopenshell.guid.new(), Name="Type", RepresentationMaps=[source], PredefinedType="BEAM")
        target = file.createIfcCartesianTransformationOperator3D(LocalOrigin=model.axes().Location)
        items = [file.createIfcMappedItem(source, target) for _ in range(3 if sharing == "type's map" else 1)]
        shapes = [model.shape(item) for item in (items * 3)[:3]]
    for name, shape in zip("ABC", shapes, strict=True):
        model.add(name, shape)
    file.createIfcPresentationLayerAssignment("Layer", None, list({shape.Representations[0] for shape in shapes}))
    return model


def run(source, target, rules, *utilisations, **more):
    write_back(source, rated(read_ifc(source, rules), *utilisations, **more), target)
    return ifcopenshell.open(target)


def all_colours(file):
    return [colours(named(file, name)) for name in "ABC"]


@pytest.fixture
def source(tmp_path):
    return three_beams("item").saved(tmp_path / "source.ifc")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.ifc"


@pytest.mark.parametrize("sharing", SHARING)
def test_a_colour_reaches_only_its_own_occurrence_and_can_be_taken_back(sharing, tmp_path, out):
    source = three_beams(sharing).saved(tmp_path / "source.ifc")
    first = run(source, out, design("Name=A + Name=B"), 0.7, 1.2)
    assert all_colours(first) == [{GREEN}, {FAILING}, {AUTHORS_COLOUR}]
    assert changed_classes(source, out) <= {"IFCSHAPEREPRESENTATION", "IFCBEAM", "IFCPRESENTATIONLAYERASSIGNMENT"}
    assert all(beam.Representation.Representations[0].LayerAssignments for beam in first.by_type("IfcBeam"))
    assert not validation_errors(out, express_rules=sharing == "type's map")

    second = run(out, tmp_path / "second.ifc", None, 1.2, 0.3)
    assert all_colours(second) == [{FAILING}, {colour_of("ok", 0.3)}, {AUTHORS_COLOUR}]
    assert statements(tmp_path / "second.ifc").keys() == statements(out).keys()
    assert results_of(named(second, "A"))["Utilisation"] == 1.2

    restore_colours(tmp_path / "second.ifc", out)
    restored = ifcopenshell.open(out)
    assert all_colours(restored) == [{AUTHORS_COLOUR}] * 3
    assert not validation_errors(out, express_rules=False)
    for kind in ("IfcRepresentationItem", "IfcRepresentationMap", "IfcShapeAspect", "IfcSurfaceStyle"):
        assert len(restored.by_type(kind)) == len(ifcopenshell.open(source).by_type(kind))


def test_the_same_run_again_changes_no_byte(source, out, tmp_path):
    run(source, out, design(), 0.7)
    run(out, tmp_path / "again.ifc", design(), 0.7)
    assert (tmp_path / "again.ifc").read_bytes() == out.read_bytes()


def test_a_key_that_was_deleted_from_the_design_does_not_count_unannounced(source, out):
    with_stirrups = design(stirrups=[{"diameter": 8, "spacing": 150}])
    run(source, out, with_stirrups, 0.7)
    assert read_ifc(out, with_stirrups).warnings == ()
    (warning,) = read_ifc(out, design()).warnings
    assert "adds to the design file's rules (stirrups)" in warning


def test_results_of_an_earlier_run_do_not_stay_green(source, out):
    run(source, out, design(), 0.7)
    results = rated(read_ifc(out), 0.7)
    write_back(out, replace(results, elements=results.elements[:1]), out)
    file = ifcopenshell.open(out)
    assert all_colours(file) == [{GREEN}, {STALE}, {STALE}]
    left = results_of(named(file, "B"))
    assert (left["Status"], left["Utilisation"]) == ("stale", None)
    assert "Utilisation_Bending" not in left


def test_an_element_that_no_longer_fits_turns_grey_and_keeps_its_design(source, out):
    run(source, out, design(), 0.7)
    file = run(out, out, design("IfcBeam", Rule("Name=B", {"supports": [0, 9000]})), 0.7)
    assert all_colours(file) == [{GREEN}, {INCOMPLETE}, {GREEN}]
    assert "off the member" in results_of(named(file, "B"))["Messages"]
    assert len(read_ifc(out).members) == 3


def test_an_incomplete_element_is_still_reported_when_the_copy_is_checked_alone(source, out):
    run(source, out, design("IfcBeam", Rule("Name=B", {"supports": [0, 9000]})), 0.7)
    assert "no design data is stored" in read_ifc(out).elements[1].reason


def test_sets_and_styles_that_another_tool_merged_are_parted_again(source, out):
    file = run(source, out, design("Name=A"), 0.7)
    first, second = named(file, "A"), named(file, "B")
    for relation in first.IsDefinedBy:
        relation.RelatedObjects = [first, second]
    second.Representation.Representations[0].Items = first.Representation.Representations[0].Items
    file.write(out)
    file = run(out, out, None, 0.7, 1.2)
    assert [results_of(named(file, name))["Status"] for name in "AB"] == ["ok", "fail"]
    assert all_colours(file) == [{GREEN}, {FAILING}, {AUTHORS_COLOUR}]
    assert not validation_errors(out, express_rules=False)


def test_values_are_measures_in_the_files_units_or_carry_their_own(tmp_path, out):
    model = Foreign("FEET")
    model.beam("A")
    ifcopenshell.api.unit.assign_unit(model.file, [ifcopenshell.api.unit.add_si_unit(model.file, "FORCEUNIT", "MEGA")])
    given = {"camber": (units.LENGTH, 30.48), "jack_force": (units.FORCE, 2e6), "moment": (units.MOMENT, 5e6)}
    given |= {"stress": (units.STRESS, 12), "loss": (units.PERCENT, 18), "links": (units.AREA_PER_LENGTH, 0.5)}
    values = {key: Series(key, dimension, np.array(value)) for key, (dimension, value) in given.items()}
    checks = (check(0.4, "new_check"), check(0.9, "new_check"), check(0.5, "new_check"), check(0.2))
    file = run(model.saved(tmp_path / "feet.ifc"), out, design(), 0, values=values, checks=checks)
    found = {one.Name: one for one in file.by_id(results_of(named(file, "A"))["id"]).HasProperties}
    expected = {
        "Camber": ("IfcLengthMeasure", 0.1),
        "JackForce": ("IfcForceMeasure", 2),
        "Moment": ("IfcTorqueMeasure", 5),
        "Stress": ("IfcPressureMeasure", 12),
        "Loss": ("IfcRatioMeasure", 0.18),
        "Links": ("IfcLabel", "500 mm²/m"),
        "Utilisation": ("IfcRatioMeasure", 0.9),
        "Utilisation_NewCheck": ("IfcRatioMeasure", 0.9),
        "Utilisation_Bending": ("IfcRatioMeasure", 0.2),
        "GoverningCheck": ("IfcLabel", "new_check"),
    }
    assert {key: (found[key].NominalValue.is_a(), found[key].NominalValue.wrappedValue) for key in expected} == expected
    assert (found["Camber"].Unit, found["JackForce"].Unit) == (None, None)
    assert (found["Stress"].Unit.Prefix, found["Stress"].Unit.Name) == ("MEGA", "PASCAL")
    parts = {(part.Unit.Prefix, part.Unit.Name, part.Exponent) for part in found["Moment"].Unit.Elements}
    assert parts == {("KILO", "NEWTON", 1), (None, "METRE", 1)}
    before = out.read_bytes()
    run(out, out, None, 0, values=values, checks=checks)
    assert out.read_bytes() == before


def test_what_the_parser_cannot_keep_is_kept(source, out):
    odd = "/* it's a note; ENDSEC; */\n#900=IFCVENDORTHING('Träger; #1=');\n#901=IFCMATERIALLIST((#903));\n"
    head, end, tail = source.read_text().rpartition("ENDSEC;")
    source.write_bytes((head + odd + end + tail).replace("\n", "\r\n").encode())
    file = run(source, out, design(), 0.7)
    assert odd.replace("\n", "\r\n").encode() in out.read_bytes()
    assert out.read_bytes().count(b"\n") == out.read_bytes().count(b"\r\n")
    assert 903 not in statements(out)
    assert all_colours(file) == [{GREEN}] * 3


def test_results_of_another_model_are_refused_and_nothing_is_written(source, tmp_path, out):
    other = three_beams("item").saved(tmp_path / "other.ifc")
    with pytest.raises(InputError, match="no elements have the GlobalId"):
        write_back(other, rated(read_ifc(source, design()), 0.7), out)
    assert not out.exists()
