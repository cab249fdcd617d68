"""What the reader took for an element stands in that element's own assumptions, in every output."""

import html
import json

import ifcopenshell
import ifcopenshell.guid
import pytest

from freecad_prestress.batch import check_models, run
from freecad_prestress.checks.verify import verify_project
from freecad_prestress.cli import main
from freecad_prestress.formats.ifc import read_ifc
from freecad_prestress.formats.toml_file import Design, Rule, read_design
from tests.ifc.ifc_helpers import Foreign, design, named, results_of

RULES = """
[[apply]]
select = "IfcBeam"
supports = "found"
tendon = [{ system = "pretensioned", count = 1, diameter = 12.5, stress = 1200, y = [-90, -30, 30, 90], z = 70 }]
"""


@pytest.fixture
def twins(tmp_path, monkeypatch):
    """Two beams that are alike but for their place, their material's name and the walls under them."""
    monkeypatch.chdir(tmp_path)
    model = Foreign("FEET")
    for name, y in (("A", 0), ("B", 3000)):
        model.made_of(model.box(name, (0, 8000), (y - 150, y + 150), (0, 600), "IfcBeam"), f"C50/60 mix {name}")
        for x in (0, 7800):
            model.box(f'Wäll "{name}"', (x, x + 200), (y - 500, y + 500), (-3000, 0), "IfcWall")
    (tmp_path / "design.toml").write_text(RULES)
    return model.saved(tmp_path / "model.ifc")


def test_like_members_are_solved_once_and_each_keeps_its_own(twins, tmp_path, monkeypatch):
    solve, counts = run._solve, []
    monkeypatch.setattr(run, "_solve", lambda tasks, *more: counts.append(len(tasks)) or solve(tasks, *more))
    outputs = ["--json", "out.json", "--html", "out.html", "--ifc", "out.ifc", "--jobs", "1"]
    assert main(["check", twins, "--design", "design.toml", *outputs]) != 2
    assert counts == [1]
    elements = json.loads((tmp_path / "out.json").read_bytes())["elements"]
    report, file = html.unescape((tmp_path / "out.html").read_text("utf-8")), ifcopenshell.open("out.ifc")
    direct = verify_project(read_ifc(twins, read_design("design.toml")))
    for element, result, y in zip(elements, direct.elements, (0, 3000), strict=True):
        name, lines = element["name"], element["assumptions"]
        assert lines == list(result.assumptions) == results_of(named(file, name))["Assumptions"].split("\n")
        for part in (f'x = 100 mm on Wäll "{name}"', f"'C50/60 mix {name}'", f"(0, {y}, 0) to (8000, {y}, 0)"):
            (line,) = (line for line in lines if part in line)
            assert report.count(line) == 1


def test_the_checked_copy_says_the_same_with_its_rules_and_without(twins, tmp_path):
    main(["check", twins, "--design", "design.toml", "--ifc", "first.ifc", "--jobs", "1"])
    main(["check", "first.ifc", "--ifc", "second.ifc", "--jobs", "1"])
    assert (tmp_path / "first.ifc").read_bytes() == (tmp_path / "second.ifc").read_bytes()
    assert read_ifc("first.ifc", read_design("design.toml")).assumptions == read_ifc("first.ifc").assumptions


def test_an_element_that_does_not_fit_its_rule_keeps_what_was_assumed(twins, tmp_path):
    (tmp_path / "design.toml").write_text(RULES.replace("z = 70", "z = 700"))
    main(["check", twins, "--design", "design.toml", "--json", "out.json", "--jobs", "1"])
    written = json.loads((tmp_path / "out.json").read_bytes())["elements"][0]
    result = check_models([twins], tmp_path / "design.toml", 1)[0].elements[0]
    assert (written["status"], written["assumptions"]) == ("incomplete", list(result.assumptions))
    assert any("span one way" in line for line in result.assumptions)


def test_default_supports_an_unknown_material_a_stated_section_and_a_shapeless_opening_are_said(tmp_path):
    model = Foreign()
    beam, void = model.beam("A"), model.add("Duct", None, "IfcOpeningElement")
    model.file.createIfcRelVoidsElement(ifcopenshell.guid.new(), None, None, None, beam, void)
    section = {"shape": "rectangle", "width": 200, "depth": 600}
    text = "\n".join(read_ifc(model.saved(tmp_path / "model.ifc"), design(section=section)).assumptions[beam.GlobalId])
    for part in ("at its very ends", "taken for concrete", "not cut: Duct", "120000 mm²", "180000 mm²"):
        assert part in text


def test_a_raft_says_which_sizes_are_those_of_its_body(tmp_path):
    model = Foreign()
    slab = model.box("Base", (0, 9000), (0, 3000), (0, 400), "IfcSlab")
    raft = {"pressure": 30, "width": "3.5 m", "soil": [{"thickness": 15000, "E": 6000, "su": 20}]}
    project = read_ifc(model.saved(tmp_path / "model.ifc"), Design(rules=(Rule("IfcSlab", {"raft": raft}),)))
    taken, replaced = project.assumptions[slab.GlobalId]
    assert "length 9000 mm, thickness 400 mm of its body" in taken
    assert "replace the width 3000 mm" in replaced
