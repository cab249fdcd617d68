"""A checked copy that another tool has changed since: nothing in it may stay green by oversight."""

from contextlib import contextmanager
from dataclasses import replace

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import pytest

from freecad_prestress.formats.ifc import export_ifc, read_ifc, restore_colours, stored_results, write_back
from freecad_prestress.formats.toml_file import Design, Rule
from freecad_prestress.model import Project
from tests.ifc.ifc_helpers import AUTHORS_COLOUR, STRAND, Foreign, colours, design, member, named, rated, shown

BARE = Design(rules=(Rule("IfcBeam", {"tendon": [STRAND]}),))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "model.ifc"


def check(path, rules=None):
    project = read_ifc(path, rules)
    results = rated(project, 0.7)
    elements = tuple(replace(one, assumptions=project.assumptions.get(one.global_id, ())) for one in results.elements)
    write_back(path, replace(results, elements=elements), path)
    return project.elements


@contextmanager
def edited(path):
    file = ifcopenshell.open(path)
    yield file
    file.write(path)


def statuses(path):
    return {one.name: one.status for one in stored_results(path)}


def solid_of(file, name):
    return named(file, name).Representation.Representations[0].Items[0]


@pytest.mark.parametrize("exported", [False, True])
@pytest.mark.parametrize(("material", "why"), [("C20/25", "gives C20/25"), ("Timber", "not concrete")])
def test_a_changed_material_is_not_checked_as_the_stored_one(material, why, exported, path):
    if exported:
        export_ifc(rated(Project(elements=(member(name="A"),)), 0.7), path, "IFC2X3")
    else:
        model = Foreign()
        model.made_of(model.beam("A"), "C40/50")
        check(model.saved(path), BARE)
    assert statuses(path) == {"A": "ok"}
    with edited(path) as file:
        next(one for one in file.by_type("IfcMaterial") if one.Name == "C40/50").Name = material
    assert statuses(path) == {"A": "stale"}
    for rules in (None, BARE):
        assert why in check(path, rules)[0].reason
        assert statuses(path) == {"A": "incomplete"}
    assert check(path, design(is_concrete=True)) == check(path)
    assert statuses(path) == {"A": "ok"}


@pytest.mark.parametrize("change", ["removed", "moved"])
def test_found_supports_hold_only_while_they_are_there(change, path):
    model = Foreign()
    model.box("A", (0, 16000), (-150, 150), (0, 600), "IfcBeam")
    for x in (0, 7900, 15800):
        model.box(f"W{x}", (x, x + 200), (-1000, 1000), (-3000, 0), "IfcWall")
    assert check(model.saved(path), design(supports="found")) == check(path)
    assert statuses(path) == {"A": "ok"}
    with edited(path) as file:
        wall = named(file, "W7900", "IfcWall")
        if change == "removed":
            file.remove(wall)
        else:
            wall.ObjectPlacement.RelativePlacement.Location.Coordinates = (2000.0, 0.0, 0.0)
    assert statuses(path) == {"A": "stale"}
    assert "no longer what is found under it" in check(path)[0].reason
    assert check(path, design(supports=[100, 8000, 15900])) == check(path)


def test_a_rule_does_not_excuse_the_old_positions_of_a_lengthened_body(path):
    model = Foreign()
    model.beam("A")
    check(model.saved(path), design(supports=[100, 7900], load=[{"action": "permanent", "point": 9, "at": 4000}]))
    with edited(path) as file:
        solid_of(file, "A").Depth = 9500.0
    assert "state its supports, load anew" in read_ifc(path, design()).elements[0].reason
    assert read_ifc(path, design(supports=[100, 9400], load=[])).members


@pytest.mark.parametrize("change", ["section", "removed"])
def test_a_result_goes_stale_with_those_that_it_shares_load_with(change, path):
    model = Foreign()
    for name in ("Unit", "Neighbour", "Beam", "Alone"):
        model.beam(name)
    resting = Rule("Name=Unit", {"floor": "F", "supports": [{"at": 0, "on": "Beam"}, 8000]})
    check(model.saved(path), design("IfcBeam", resting, Rule("Name=Neighbour", {"floor": "F"})))
    assert set(statuses(path).values()) == {"ok"}
    with edited(path) as file:
        if change == "removed":
            file.remove(named(file, "Beam"))
        else:
            solid_of(file, "Neighbour").SweptArea.XDim = 900.0
    assert [name for name, status in statuses(path).items() if status != "stale"] == ["Alone"]


def test_the_colour_of_a_duplicated_element_is_stale_and_is_no_original(path):
    model = Foreign()
    model.beam("A")
    check(model.saved(path), design())
    with edited(path) as file:
        beam = named(file, "A")
        green = colours(beam)
        file.createIfcBeam(ifcopenshell.guid.new(), None, "Copy", None, None, beam.ObjectPlacement, beam.Representation)
    assert statuses(path) == {"A": "ok", "Copy": "stale"}
    check(path)
    restore_colours(path, path)
    with edited(path) as file:
        assert [beam.Name for beam in file.by_type("IfcBeam") if colours(beam) == green] == []


@pytest.mark.parametrize("mapped", [False, True])
@pytest.mark.parametrize("change", ["edited", "replaced"])
def test_restoring_colours_does_not_undo_an_edit_of_the_body(change, mapped, path):
    model = Foreign()
    item = model.extrusion(styled=True)
    model.add("A", model.shape(model.mapped(item) if mapped else item))
    check(model.saved(path), design())
    with edited(path) as file:
        model.file, solid = file, solid_of(file, "A")
        if change == "replaced":
            named(file, "A").Representation.Representations[0].Items = [model.extrusion(length=9500, styled=True)]
        else:
            (solid.MappingSource.MappedRepresentation.Items[0] if mapped else solid).Depth = 9500.0
    check(path, design())
    restore_colours(path, path)
    with edited(path) as file:
        vertices, colour = shown(named(file, "A"))
        assert (np.ptp(vertices[:, 0]), colour) == (pytest.approx(9500), {AUTHORS_COLOUR})
        assert not file.by_type("IfcShapeAspect")
