"""From the elements of an IFC model, their stored design data and a design file's rules, to members."""

from collections import Counter
from collections.abc import Callable
from functools import partial, reduce
from pathlib import Path

import numpy as np

from ...checks.faults import reason
from ...checks.fit import misfit
from ...geometry.body import body_of
from ...geometry.frame import Framed
from ...model import InputError, Member, Mesh, Project, Settings, Unresolved
from ...model.member import END_TOLERANCE
from ..tables import Table, from_table, to_table
from ..toml_file import Design, merged
from . import design_set
from .bodies import Tessellator, body_representations
from .design_set import Stored
from .entities import Entity, File
from .loft import is_body_of
from .properties import carriers
from .selection import apply_rules
from .step_file import StepFile

INSPECTED_CLASSES = ("IfcBeam", "IfcSlab", "IfcMember")
# A nominal section may be this much larger than the unit that was drawn with its joint gaps.
NOMINAL_EXCESS = 1.02


def read_geometry(path: Path) -> Project:
    source = StepFile(path)
    tessellator = Tessellator(source.file, source.damaged)
    elements = [one for name in INSPECTED_CLASSES for one in source.file.by_type(name) if body_representations(one)]
    return Project(
        settings=Settings(name=_project_name(source.file, path)),
        elements=tuple(_measured(element, tessellator) for element in sorted(elements, key=lambda one: one.id())),
        warnings=tuple(_damage_warnings(source)),
    )


def read_members(path: Path, design: Design) -> Project:
    source = StepFile(path)
    rules, warnings = apply_rules(source.file, design.rules)
    elements = sorted(rules.keys() | carriers(source.file, design_set.NAME), key=lambda element: element.id())
    if not elements and not design.rules:
        warnings.append(f"no element carries {design_set.NAME}; give strands and loads with --design")
    reader = _MemberReader(source, design.settings)
    members = tuple(reader.read(element, rules.get(element, [])) for element in elements)
    return Project(
        settings=reader.settings or Settings(name=_project_name(source.file, path)),
        elements=members,
        warnings=tuple(dict.fromkeys([*_damage_warnings(source), *warnings, *reader.warnings])),
    )


class _MemberReader:
    """`settings` are the design file's or, failing those, the first that an element has stored."""

    def __init__(self, source: StepFile, settings: Settings | None) -> None:
        self.settings = settings
        self.warnings: list[str] = []
        self._settings_stated = settings is not None
        self._tessellator = Tessellator(source.file, source.damaged)
        self._uses = Counter(element.GlobalId for element in source.file.by_type("IfcElement"))

    def read(self, element: Entity, rules: list[Table]) -> Member | Unresolved:
        frame = None
        try:
            stored = design_set.read(element)
            solid = self._tessellator.solid(element)
            frame = solid.in_own_axes() if stored.own_axes else solid.in_found_axes()
            return self._member(element, frame, stored, rules)
        except Exception as error:  # Whatever one strange body provokes, the rest are still read.
            return _unresolved(element, reason(error), frame)

    def _member(self, element: Entity, frame: Framed, stored: Stored, rules: list[Table]) -> Member:
        if not element.GlobalId or self._uses[element.GlobalId] > 1:
            raise InputError("its GlobalId is not unique, so results cannot be tied to it; export the model again")
        if not rules and not stored.table:
            raise InputError("no design data is stored for it; select it in a design file, and pass that with --design")
        self._adopt_settings(stored.settings)
        self._compare_with_stored(element, frame, stored, rules)
        table = reduce(merged, rules, stored.table)
        as_drawn = stored.drawn is not None and is_body_of(frame.mesh, stored.drawn, frame.length)
        build = partial(
            from_table,
            Member,
            name=_name(element),
            global_id=element.GlobalId,
            length=frame.length,
            placement=frame.placement,
            section=stored.drawn if as_drawn else frame.mesh,
        )
        member = build(table)
        if rules and stored.table:
            self._warn_of_inherited(member, build, reduce(merged, rules))
        if "section" in table:
            self._compare_stated_section(member, frame.mesh, element)
        if problem := misfit(member):
            raise InputError(problem)
        return member

    def _adopt_settings(self, stored: Settings | None) -> None:
        self.settings = self.settings or stored
        if stored is None or self.settings is None or stored.values == self.settings.values:
            return
        if not self._settings_stated:
            raise InputError(
                "it was designed with another annex or other parameters than the elements before it; "
                "state those to use under [project] in a design file"
            )
        self.warnings.append(
            f"the design file's [project] replaces the annex ({stored.annex}) and parameters stored in the model"
        )

    def _compare_with_stored(self, element: Entity, frame: Framed, stored: Stored, rules: list[Table]) -> None:
        if stored.length is not None and abs(stored.length - frame.length) > END_TOLERANCE:
            change = f"it is now {frame.length:.0f} mm long, but {design_set.NAME} is for {stored.length:.0f} mm"
            if not rules:
                raise InputError(f"{change}; review its supports, tendons and loads in a design file")
            self.warnings.append(f"{_label(element)}: {change}; review the stored positions that no rule replaces")
        if stored.own_axes and any(key in rule for rule in rules for key in ("tendon", "topping")):
            self.warnings.append(f"{_label(element)}: a rule changes its tendons or topping, which are not redrawn")

    def _warn_of_inherited(self, member: Member, build: Callable[[Table], Member], stated: Table) -> None:
        """A key that was deleted from a whole design lives on in a checked copy, which its author may not expect."""
        try:
            alone = to_table(build(stated))
        except InputError:
            return  # The rules are no whole design, so they are meant to amend the stored one.
        if kept := [key for key, value in to_table(member).items() if alone.get(key) != value]:
            self.warnings.append(
                f"{design_set.NAME} adds to the design file's rules ({', '.join(kept)}); "
                "to use the rules alone, state these keys or check the original model"
            )

    def _compare_stated_section(self, member: Member, mesh: Mesh, element: Entity) -> None:
        stated = body_of(member.section, member.length)
        sections = [stated.at(x) for x in (0.0, *stated.kinks, member.length)]
        width, depth = max(section.width for section in sections), max(section.depth for section in sections)
        _, body_width, body_depth = np.ptp(mesh.vertices, axis=0)
        if width > NOMINAL_EXCESS * body_width or depth > NOMINAL_EXCESS * body_depth:
            raise InputError(
                f"it is {width:.0f} × {depth:.0f} mm, but the body only {body_width:.0f} × {body_depth:.0f} mm; "
                "give this element a rule of its own",
                "section",
            )
        actual = body_of(mesh, member.length)
        if (actual.steps or actual.kinks) and not stated.kinks:
            self.warnings.append(
                f"{_label(element)}: the stated section leaves out the openings, notches or tapers of its body"
            )


def _measured(element: Entity, tessellator: Tessellator) -> Unresolved:
    try:
        solid = tessellator.solid(element)
        return _unresolved(element, "", solid.in_own_axes() if _has_own_axes(element) else solid.in_found_axes())
    except Exception as error:
        return _unresolved(element, reason(error), None)


def _has_own_axes(element: Entity) -> bool:
    try:
        return design_set.read(element).own_axes
    except InputError:
        return False


def _unresolved(element: Entity, why: str, frame: Framed | None) -> Unresolved:
    return Unresolved(
        name=_name(element),
        reason=why,
        global_id=element.GlobalId or "",
        length=frame.length if frame else None,
        section=frame.mesh if frame else None,
    )


def _name(element: Entity) -> str:
    return (element.Name or "").strip() or f"{element.is_a()} #{element.id()}"


def _label(element: Entity) -> str:
    return f"{_name(element)} ({element.GlobalId})"


def _project_name(file: File, path: Path) -> str:
    return next((project.Name for project in file.by_type("IfcProject") if project.Name), path.stem)


def _damage_warnings(source: StepFile) -> list[str]:
    if not source.damaged:
        return []
    return [f"entities that can be read only in part: {len(source.damaged)}, from #{min(source.damaged)} on"]
