"""A new IFC model of checked members."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

import ifcopenshell.api.project
import numpy as np

from ... import __version__
from ...analysis.layout import topping_section
from ...checks.results import ElementResult, Results
from ...geometry.body import body_of
from ...model import HollowCore, InputError, Member, Mesh, Placement, Topping
from ...model.errors import suggest
from ...model.member import label
from ...model.units import ANGLE, AREA, FORCE, MOMENT, STRESS
from . import design_set
from .annotate import show_result, topping_id
from .drawing import Drawing
from .entities import APPLICATION, Entity, create_rooted, derived_id, find
from .loft import Stretch, stretches, stretches_of
from .paint import add_style, new_style
from .step_file import save
from .tendons import create_anchors, create_tendon
from .units import Units

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")
GAP = 1000.0  # mm between members that are laid side by side
STEEL_COLOUR = (0.15, 0.15, 0.18)
_GLOBAL_ID = re.compile(r"[0-3][0-9A-Za-z_$]{21}")


def export(results: Results, path: Path, schema: str) -> None:
    if schema.upper() not in SCHEMAS:
        raise InputError(f"'{schema}' cannot be written; {suggest(schema, SCHEMAS)}", "schema")
    model = _Model(results, schema.upper())
    for result, placement in zip(results.elements, _placements(results), strict=True):
        model.add(result, placement)
    save(model.finished(path.name), path)


class _Model:
    def __init__(self, results: Results, schema: str) -> None:
        self._settings = results.settings
        self._name = results.settings.name or Path(results.source).stem or "Project"
        self._file = file = ifcopenshell.api.project.create_file(cast(Any, schema))
        self._units = Units(file)
        project = create_rooted(file, "IfcProject", derived_id(self._name), Name=self._name)
        project.UnitsInContext = self._units.assign(AREA, ANGLE, FORCE, MOMENT, STRESS)
        self._drawing = Drawing(file)
        self._storey = self._spatial_structure(project)
        self._assemblies: list[Entity] = []
        self._made_of: dict[tuple[str, str], list[Entity]] = {}
        self._steel_style: Entity | None = None

    def add(self, result: ElementResult, placement: Placement) -> None:
        file, member = self._file, result.member
        slab = member is not None and member.acts_as == "slab"
        element = create_rooted(file, "IfcSlab" if slab else "IfcBeam", self._global_id(result), Name=result.name)
        assembly = create_rooted(
            file,
            "IfcElementAssembly",
            derived_id(element.GlobalId, "assembly"),
            Name=result.name,
            ObjectType="Concrete member",
            PredefinedType="USERDEFINED",
            ObjectPlacement=self._drawing.placement(self._storey, placement),
        )
        self._assemblies.append(assembly)
        element.ObjectPlacement = self._drawing.placement(assembly)
        if member is None:
            design_set.write_placeholder(file, element)
            self._aggregate(assembly, [element])
        else:
            self._describe(element, member)
            self._aggregate(assembly, [element, *self._topping(element, member), *self._tendons(element, member)])
        show_result(file, element, result, self._units)

    def finished(self, file_name: str) -> bytes:
        file = self._file
        if self._assemblies:
            link = derived_id(self._storey.GlobalId, "contains")
            create_rooted(
                file,
                "IfcRelContainedInSpatialStructure",
                link,
                RelatedElements=self._assemblies,
                RelatingStructure=self._storey,
            )
        for (name, category), elements in self._made_of.items():
            material = file.createIfcMaterial(name, **({} if file.schema == "IFC2X3" else {"Category": category}))
            link = derived_id(self._name, "material", name)
            create_rooted(file, "IfcRelAssociatesMaterial", link, RelatedObjects=elements, RelatingMaterial=material)
        file.header.file_name.name = file_name
        file.header.file_name.originating_system = f"{APPLICATION} {__version__}"
        return file.to_string().encode()

    def _spatial_structure(self, project: Entity) -> Entity:
        whole = project
        for ifc_class, name in (("IfcSite", "Site"), ("IfcBuilding", "Building"), ("IfcBuildingStorey", "Storey")):
            part = create_rooted(self._file, ifc_class, derived_id(self._name, ifc_class), Name=name)
            part.CompositionType = "ELEMENT"
            part.ObjectPlacement = self._drawing.placement(None if whole == project else whole)
            self._aggregate(whole, [part])
            whole = part
        return whole

    def _aggregate(self, whole: Entity, parts: list[Entity]) -> None:
        link = derived_id(whole.GlobalId, "aggregates")
        create_rooted(self._file, "IfcRelAggregates", link, RelatingObject=whole, RelatedObjects=parts)

    def _global_id(self, result: ElementResult) -> str:
        stated = result.global_id
        place = (label("member", 0, result.name), "global_id")
        if stated and not _GLOBAL_ID.fullmatch(stated):
            raise InputError(f"'{stated}' is not an IFC GlobalId of 22 characters; mend or remove it", *place)
        if stated and find(self._file, stated) is not None:
            raise InputError(f"another member has '{stated}' too; remove it from one of them", *place)
        return stated or derived_id(self._name, "member", result.name)

    def _describe(self, element: Entity, member: Member) -> None:
        section = member.section
        if isinstance(section, Mesh):
            element.Representation, drawn = self._drawing.mesh(section), None
        else:
            element.Representation, drawn = self._drawing.loft(stretches_of(section, member.length)), section
        if element.is_a("IfcSlab"):
            element.PredefinedType = "FLOOR"
        elif self._file.schema != "IFC2X3":
            element.PredefinedType = "HOLLOWCORE" if isinstance(section, HollowCore) else "BEAM"
        self._assign_material(element, member.concrete.strength_class, "concrete")
        design_set.write(self._file, element, member, self._settings, own_axes=True, drawn=drawn)

    def _topping(self, host: Entity, member: Member) -> Iterator[Entity]:
        if member.topping is None:
            return
        # Not an IfcSlab, which a rule for slabs would take for a member.
        covering = create_rooted(
            self._file,
            "IfcCovering",
            topping_id(host),
            Name=f"{member.name} topping",
            ObjectType="Structural topping",
            PredefinedType="TOPPING" if self._file.schema == "IFC4X3" else "USERDEFINED",
            ObjectPlacement=self._drawing.placement(host),
            Representation=self._drawing.loft(_topping_stretches(member, member.topping)),
        )
        self._assign_material(covering, member.topping.concrete.strength_class, "concrete")
        yield covering

    def _tendons(self, host: Entity, member: Member) -> Iterator[Entity]:
        file = self._file
        for tendon in member.laid_tendons:
            strand = create_tendon(file, self._drawing, self._units, host, tendon, self._settings.values)
            anchors = create_anchors(file, self._drawing, host, tendon)
            self._steel_style = self._steel_style or new_style(file, "Prestressing steel", STEEL_COLOUR)
            for part in (strand, *anchors):
                self._assign_material(part, tendon.steel.grade if part == strand else "Anchor steel", "steel")
                add_style(file, part.Representation.Representations[0].Items[0], self._steel_style)
                yield part

    def _assign_material(self, element: Entity, name: str, category: str) -> None:
        self._made_of.setdefault((name, category), []).append(element)


def _topping_stretches(member: Member, topping: Topping) -> list[Stretch]:
    body = body_of(member.section, member.length)
    return stretches(
        lambda x: [topping_section(body.at(x), topping).rings[0]], (*body.steps, *body.kinks), member.length
    )


def _placements(results: Results) -> list[Placement]:
    """Each member's own; but those that share the default one are laid side by side, clear of all the rest."""
    members = [result.member for result in results.elements]
    placements = [member.placement if member else Placement() for member in members]
    unplaced = [(index, one) for index, one in enumerate(members) if one and one.placement == Placement()]
    if len(unplaced) < 2:
        return placements
    staying = [unplaced[0][1], *(one for one in members if one and one.placement != Placement())]
    edge = max(_reach_in_y(member)[1] for member in staying)
    for index, member in unplaced[1:]:
        low, high = _reach_in_y(member)
        placements[index] = replace(member.placement, origin=(0.0, edge + GAP - low, 0.0))
        edge += GAP + high - low
    return placements


def _reach_in_y(member: Member) -> tuple[float, float]:
    """The least and the greatest Y in the world, topping included."""
    if isinstance(member.section, Mesh):
        corners, parts = [member.section.vertices], []
    else:
        corners, parts = [], stretches_of(member.section, member.length)
    for part in parts + (_topping_stretches(member, member.topping) if member.topping else []):
        corners += [np.insert(part.left[0], 0, part.start, axis=1), np.insert(part.right[0], 0, part.end, axis=1)]
    y = member.placement.to_world(np.concatenate(corners))[:, 1]
    return float(y.min()), float(y.max())
