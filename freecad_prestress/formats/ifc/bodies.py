"""An element's body as triangles."""

import os
import re
from collections.abc import Iterator, Set
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import ifcopenshell.geom
import numpy as np

from ...geometry.frame import Framed, framed
from ...model import InputError, Mesh, Placement
from ...model.member import END_TOLERANCE
from ...model.solid import Array
from .entities import Entity, File
from .step_file import logged_errors

MM_PER_METRE = 1000.0
# The polygon of a circle then falls short of its area by under 0.05 %.
ANGULAR_DEFLECTION = 0.1
_BODY_IDENTIFIERS = ("body", "body-fallback", "facetation")
_SOLID_TYPES = ("SweptSolid", "AdvancedSweptSolid", "Brep", "AdvancedBrep", "CSG", "Clipping", "Tessellation")


@dataclass(frozen=True)
class Solid:
    """A mesh in mm, in the axes of its element's placement."""

    mesh: Mesh
    origin: Array
    axes: Array

    def in_found_axes(self) -> Framed:
        return framed(Mesh(self.mesh.vertices @ self.axes.T + self.origin, self.mesh.triangles), self.axes)

    def in_own_axes(self) -> Framed:
        start, _, soffit = self.mesh.vertices.min(axis=0)
        if max(abs(start), abs(soffit)) > END_TOLERANCE:
            raise InputError(
                "the body has moved within its placement since the export, so its tendons cannot be placed; "
                "export it again"
            )
        length = round(float(self.mesh.vertices[:, 0].max()), 6)
        return Framed(Placement.from_axes(self.origin, self.axes), length, self.mesh)


def body_representations(element: Entity) -> list[Entity]:
    """Those that show the element as a solid, the best first."""
    every = (element.Representation.Representations or ()) if element.Representation else ()
    named = [one for name in _BODY_IDENTIFIERS for one in every if (one.RepresentationIdentifier or "").lower() == name]
    return named or [
        one for one in every if not one.RepresentationIdentifier and one.RepresentationType in _SOLID_TYPES
    ]


class Tessellator:
    """`damaged` holds the ids of entities that were read only in part: a body that uses one cannot be trusted."""

    def __init__(self, file: File, damaged: Set[int]) -> None:
        self._file, self._damaged = file, damaged
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("mesher-angular-deflection", ANGULAR_DEFLECTION)

    def solid(self, element: Entity) -> Solid:
        representations = body_representations(element)
        if not representations:
            raise InputError("it has no body; export it as a solid, or select the part that has one")
        self._require_undamaged(element, representations[0])
        self._require_supported(representations[0])
        logged_errors()
        try:
            with _stdout_closed():
                shape: Any = ifcopenshell.geom.create_shape(self._settings, element, representations[0])
        except RuntimeError:
            raise InputError(_failure(logged_errors())) from None
        # A cut or an item that failed is only logged, and would leave the wrong concrete.
        if errors := logged_errors():
            raise InputError(_failure(errors))
        matrix = np.array(shape.transformation.matrix).reshape(4, 4).T
        vertices = (np.array(shape.geometry.verts) * MM_PER_METRE).round(6)
        return Solid(Mesh(vertices, shape.geometry.faces), matrix[:3, 3] * MM_PER_METRE, matrix[:3, :3])

    def _require_supported(self, representation: Entity) -> None:
        """0.8 builds such a solid askew, and logs nothing."""
        if ifcopenshell.version.startswith("0.8") and any(
            item.is_a() == "IfcSectionedSolidHorizontal" for item in self._file.traverse(representation)
        ):
            raise InputError("IfcOpenShell 0.8 distorts an IfcSectionedSolidHorizontal; upgrade it to 0.9")

    def _require_undamaged(self, element: Entity, representation: Entity) -> None:
        if not self._damaged:
            return
        used = [element, element.Representation, *element.HasOpenings]
        roots = [representation, element.ObjectPlacement, *(one.RelatedOpeningElement for one in element.HasOpenings)]
        used += [entity for root in roots if root for entity in self._file.traverse(root)]
        if broken := self._damaged & {entity.id() for entity in used}:
            raise InputError(f"its geometry is damaged at #{min(broken)} in the file; export it again")


def _failure(errors: list[str]) -> str:
    detail = re.sub(r"\[[^\]]*\]\s*", "", errors[0]).strip()[:120] if errors else "no solid came of it"
    return f"IfcOpenShell cannot build its body ({detail}); repair it, or export it as a faceted solid"


@contextmanager
def _stdout_closed() -> Iterator[None]:
    """The geometry kernel prints debugging lines from C++, past `sys.stdout`."""
    with ExitStack() as stack:
        # A windowed FreeCAD may have no standard output at all.
        with suppress(OSError):
            kept = os.dup(1)
            stack.callback(os.close, kept)
            stack.callback(os.dup2, kept, 1)
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, 1)
            os.close(nowhere)
        yield
