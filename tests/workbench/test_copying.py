"""Copies, arrays and moves take the whole member along."""

import pytest
from FreeCAD import Placement, Rotation, Vector

from freecad_prestress.model import InputError
from freecad_prestress.workbench import api, tree
from freecad_prestress.workbench.reading import read_document
from tests.workbench.drawn import CABLE, TURNED, beam, box, elevation_sketch, feature, rectangle, solid_beam


def drawn_beam(doc):
    member = solid_beam(doc, box(doc), tendon=[])
    api.add_child(member, "tendon", CABLE, elevation_sketch(doc, [(0, 210), (10000, 200)]))
    doc.recompute()
    return member


@pytest.mark.parametrize("make", [beam, drawn_beam])
def test_each_member_of_an_array_is_checked_as_its_original(doc, make):
    member = make(doc)
    member.GlobalId = "0" * 22
    copies = api.array(member, 2, (0, 3000, 0))
    first, *others = api.check(doc).elements
    assert [copy.GlobalId for copy in copies] == ["", ""]
    for number, other in enumerate(others, 1):
        x, y, z = first.member.placement.origin
        assert other.member.placement.origin == pytest.approx((x, y + 3000 * number, z))
        assert [one.utilisation for one in other.checks] == pytest.approx([one.utilisation for one in first.checks])
    assert (first.status, len(others)) == ("ok", 2)
    tree.children(copies[0], "load")[0].Line = "13"
    assert [obj.Status for obj in tree.members(doc)] == ["ok", "stale", "ok"]
    with pytest.raises(InputError, match="would lie on each other"):
        api.array(member, 1, (0, 0, 0))


def test_a_copy_is_one_undo_step_and_does_not_double_what_was_copied_with_it(doc):
    member = beam(doc)
    count = len(doc.Objects)
    for chosen in ([member], [member, *tree.children(member)]):
        doc.openTransaction("Copy")
        doc.copyObject(chosen)
        doc.commitTransaction()
        assert (len(doc.Objects), len(tree.children(member))) == (2 * count, count - 1)
        doc.undo()
        assert len(doc.Objects) == count


def test_moving_a_member_moves_its_solid_and_the_line_of_its_tendon(doc):
    member = drawn_beam(doc)
    (before,) = read_document(doc).elements
    doc.openTransaction("Move")
    member.Placement = TURNED
    doc.recompute()
    doc.commitTransaction()
    (after,) = read_document(doc).elements
    assert after.placement.origin == pytest.approx(tuple(TURNED.Base))
    assert after.tendons[0].path[0].xyz == before.tendons[0].path[0].xyz
    doc.undo()
    assert read_document(doc).elements == (before,)
    doc.Box.Placement = Placement(Vector(0, 0, 10), Rotation())
    assert read_document(doc).elements[0].tendons[0].path[0].xyz[0][2] == pytest.approx(200)


def test_a_copy_of_a_floor_does_not_claim_the_units_of_its_original(doc):
    floor = api.floor_from(feature(doc, rectangle(0, 0, 2000, 2400)))
    copy = doc.copyObject(floor)
    assert (len(floor.Units), copy.Units) == (2, [])
    assert "Refill floor" in read_document(doc).elements[-1].reason
