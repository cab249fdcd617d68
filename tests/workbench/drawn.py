"""The beams and the FreeCAD geometry that several tests use."""

import copy
import tomllib
from itertools import pairwise
from pathlib import Path

import FreeCAD
import numpy as np
import Part
from FreeCAD import Vector

from freecad_prestress.workbench import building, tree

ROOT = Path(__file__).resolve().parents[2]
TWO_SPANS = ROOT / "examples" / "two_span_beam.toml"
TURNED = FreeCAD.Placement(Vector(250_000, -40_000, 7000), FreeCAD.Rotation(Vector(0, 0, 1), 143))
BEAM = {
    "name": "B",
    "length": 10000,
    "section": {"shape": "rectangle", "width": 400, "depth": 700},
    "concrete": {"class": "C40/50"},
    "laterally_restrained": True,
    "end_block_steel": 1200,
    "tendon": [{"system": "bonded", "count": 5, "diameter": 15.7, "stress": 1350, "anchor_width": 200, "drape": {}}],
    "bar": [
        {"diameter": 16, "count": 4, "z": 55, "ends": "anchored"},
        {"diameter": 16, "count": 2, "below_top": 55, "ends": "anchored"},
    ],
    "stirrups": [{"diameter": 10, "spacing": 200}],
    "load": [{"name": "Floor", "action": "permanent", "line": 12}],
}
CABLE = {key: value for key, value in BEAM["tendon"][0].items() if key != "drape"}
# Without su the soil is elastic only, which is quick.
RAFT = {"name": "R", "width": 4000, "length": 20000, "pressure": 10, "soil": [{"thickness": 6000, "E": 9000}]}


def beam(document, **changes):
    member = building.add_member(document, copy.deepcopy(BEAM) | changes)
    document.recompute()
    return member


def solid_beam(document, source, **changes):
    table = {key: value for key, value in BEAM.items() if key not in ("length", "section")}
    member = building.add_member(document, copy.deepcopy(table) | changes, source)
    document.recompute()
    return member


def two_span_table():
    return tomllib.loads(TWO_SPANS.read_text(encoding="utf-8"))["member"][0]


def child(member, role, index=0):
    return tree.children(member, role)[index]


def feature(document, shape, placement=None):
    obj = document.addObject("Part::Feature", "Drawn")
    obj.Shape = shape
    obj.Placement = placement or shape.Placement
    document.recompute()
    return obj


def box(document, length=10000, width=400, height=700):
    obj = document.addObject("Part::Box", "Box")
    obj.Length, obj.Width, obj.Height = length, width, height
    document.recompute()
    return obj


def rectangle(x0, y0, x1, y1):
    return Part.makePolygon([Vector(x, y, 0) for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0))])


def prism(outline, length):
    corners = [Vector(0, y, z) for y, z in outline]
    return Part.Face(Part.makePolygon([*corners, corners[0]])).extrude(Vector(length, 0, 0))


def parabola(points):
    """The exact parabola through three evenly spaced (x, z) points, as a Bézier edge."""
    start, middle, end = (Vector(x, 0, z) for x, z in points)
    curve = Part.BezierCurve()
    curve.setPoles([start, middle * 2 - (start + end) * 0.5, end])
    return curve.toShape()


def elevation_sketch(document, points, y=200):
    """A polyline through (x, z) points, in a vertical plane."""
    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    sketch.Placement = FreeCAD.Placement(Vector(0, y, 0), FreeCAD.Rotation(Vector(1, 0, 0), 90))
    for start, end in pairwise(points):
        sketch.addGeometry(Part.LineSegment(Vector(*start, 0), Vector(*end, 0)))
    document.recompute()
    return sketch


def corners(shape):
    return np.array([tuple(vertex.Point) for vertex in shape.Vertexes])
