"""Members that load each other: the units of a floor, trimmers, and what rests on a member or a raft."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

import numpy as np

from ..analysis.hollow_core.sharing import Floor, Unit
from ..analysis.hollow_core.slim_floor import BeamStiffness
from ..analysis.member import Analysis
from ..geometry.openings import member_body
from ..model import Element, InputError, Load, Member, Project, Support, Unresolved
from ..model.errors import suggest
from ..model.solid import Array
from .faults import reason
from .reactions import WEIGHT, age_on, beam_stiffness, derived_load, hangers_of, load_on_beam, moment_held, reactions
from .results import Reaction

REACH = 200.0  # mm by which a support may miss the member that it rests on


@dataclass(frozen=True)
class Context:
    """What an element's check needs from the rest of the model. `beams` is keyed by the x of a support."""

    gaps: tuple[str, ...] = ()
    beams: Mapping[float, BeamStiffness] = field(default_factory=dict)
    carried: tuple[Reaction, ...] = ()


def link(project: Project) -> list[tuple[Element, Context]]:
    """Each element, with the loads that others put on it."""
    try:
        linker = _Linker(project)
        linker.run()
    except Exception as error:
        unknown = Context(gaps=(f"Loads from other members could not be found: {reason(error)}",))
        return [(element, unknown) for element in project.elements]
    return list(zip(linker.elements, linker.contexts, strict=True))


class _Seat(NamedTuple):
    """Where a hollow core's support at `at` lies in a beam's axes, and on which side of it the unit is."""

    unit: int
    at: float
    point: Array
    side: bool


class _Linker:
    def __init__(self, project: Project) -> None:
        self.elements, self._parameters = list(project.elements), project.settings.values
        self.contexts = [Context() for _ in self.elements]
        self._seats: dict[int, list[_Seat]] = {}
        self._named: dict[str, list[int]] = {}
        for number, element in enumerate(self.elements):
            for name in {element.name, element.global_id} - {""}:
                self._named.setdefault(name, []).append(number)
        floors = {member.floor for member in project.members}
        for number, member in self._members(range(len(self.elements))):
            # Loads derived in an earlier run are derived again, unless what they came from is no longer in the model.
            kept = tuple(own for own in member.loads if not own.origin or own.origin not in {*self._named, *floors})
            if len(kept) < len(member.loads):
                self.elements[number] = replace(member, loads=kept)

    def _members(self, numbers: Sequence[int] | range) -> list[tuple[int, Member]]:
        return [(n, element) for n in numbers if isinstance(element := self.elements[n], Member)]

    def _gap(self, number: int, text: str) -> None:
        self.contexts[number] = replace(self.contexts[number], gaps=(*self.contexts[number].gaps, text))

    def _add(self, number: int, loads: Sequence[Load]) -> None:
        for _, member in self._members([number]):
            self.elements[number] = replace(member, loads=(*member.loads, *loads))

    def run(self) -> None:
        groups: dict[str | int, list[int]] = {}
        for number, member in self._members(range(len(self.elements))):
            groups.setdefault(member.floor or number, []).append(number)
        group_of = {number: key for key, numbers in groups.items() for number in numbers}
        order: TopologicalSorter[str | int] = TopologicalSorter(dict.fromkeys(groups, ()))
        under = {number: dict(self._under(number, member)) for number, member in self._members(list(group_of))}
        for number, supports in under.items():
            for carrier in set(supports.values()) & set(group_of):
                order.add(group_of[carrier], group_of[number])
        try:
            keys = list(order.static_order())
        except CycleError:
            for number, supports in under.items():
                for own in {number, *supports.values()} if supports else ():
                    self._gap(
                        own, "Members rest on each other in a circle, so no reactions are passed on; mend their `on`."
                    )
            under, keys = {number: {} for number in under}, list(groups)
        self._flag_unread(groups, {carrier for supports in under.values() for carrier in supports.values()})
        for key in keys:
            self._pass_down(groups[key], under)
        self._describe_beams()

    def _flag_unread(self, groups: dict[str | int, list[int]], carriers: set[int]) -> None:
        """An element that could not be read passes no load to its floor or to what it rests on."""
        floors = {key: numbers for key, numbers in groups.items() if isinstance(key, str)}
        unread: dict[int, str] = {}
        for element in (element for element in self.elements if isinstance(element, Unresolved)):
            if element.links is None:
                touched = carriers.union(*floors.values())
            else:
                touched = {n for name in element.links for n in (*floors.get(name, ()), *self._named.get(name, ()))}
            unread = dict.fromkeys(touched, element.name) | unread
        for number, name in unread.items():
            self._gap(
                number, f"'{name}' could not be read, and any load that it puts on this element is missing; mend it."
            )

    def _pass_down(self, numbers: list[int], under: dict[int, dict[Support, int]]) -> None:
        carriers = {carrier for number in numbers for carrier in under[number].values()}
        try:
            self._share(numbers)
            for number, member in self._members(numbers):
                if under[number]:
                    self._rest(number, member, under[number])
        except InputError as error:
            for number in {*numbers, *carriers}:
                self._gap(number, f"Loads from other members could not be found: {error}")
            return
        if any(self.contexts[number].gaps for number in numbers):
            for carrier in carriers:
                self._gap(
                    carrier,
                    f"The load from '{self.elements[numbers[0]].name}' and its floor may be incomplete; see there.",
                )

    def _under(self, number: int, member: Member) -> Iterator[tuple[Support, int]]:
        for support in member.final_supports:
            found = self._named.get(support.on, [])
            if len(found) == 1 and found[0] != number:
                yield support, found[0]
            elif support.on:
                cure = "name one by its GlobalId" if len(found) > 1 else suggest(support.on, list(self._named)[:50])
                self._gap(
                    number,
                    f"The support at x = {support.at:.0f} mm is on '{support.on}', which is not one other element; "
                    f"{cure}",
                )

    def _rest(self, number: int, member: Member, carriers: dict[Support, int]) -> None:
        analysis = Analysis(member, self._parameters)
        section = analysis.layout.parts[0][analysis.layout.typical]
        for support, carrier in carriers.items():
            own = tuple(reaction for reaction in reactions(analysis) if reaction.x == support.at)
            beam = self.elements[carrier]
            if held := moment_held(analysis, support):
                self._gap(
                    carrier,
                    f"'{member.name}' puts {held} on it, and only forces are passed on; add that as a load, "
                    "in place of `on`.",
                )
            if isinstance(beam, Unresolved) and analysis.has_bare_webs:
                self._gap(number, _unknown_beam(beam))
            if not isinstance(beam, Member):
                self.contexts[carrier] = replace(self.contexts[carrier], carried=self.contexts[carrier].carried + own)
                continue
            across = section.bounds[::2] if analysis.is_slab else section.centroid[:1] * 2
            line = np.array([[support.at + y * np.tan(support.skew), y, 0] for y in across])
            ends = beam.placement.to_member(member.placement.to_world(line))
            middle = ends.mean(axis=0)
            left, bottom, right, top = member_body(beam).at(np.clip(middle[0], 0, beam.length)).bounds
            if (middle < np.array([0, left, bottom]) - REACH).any() or (
                middle > np.array([beam.length, right, top]) + REACH
            ).any():
                text = (
                    f"The support of '{member.name}' at x = {support.at:.0f} mm does not lie on '{beam.name}', so its "
                    "reaction is not passed on; mend their placements."
                )
                self._gap(number, text)
                self._gap(carrier, text)
                continue
            self._add(carrier, [load_on_beam(reaction, member, beam, ends) for reaction in own])
            if analysis.has_bare_webs:
                inwards = beam.placement.to_member(member.placement.to_world(np.array([member.length / 2, 0, 0])))
                self._seats.setdefault(carrier, []).append(_Seat(number, support.at, middle, inwards[1] > middle[1]))

    def _describe_beams(self) -> None:
        """Once each beam has all its loads, tell the hollow cores on it what it is like."""
        for carrier, beam in self._members(list(self._seats)):
            seats, later = self._seats[carrier], tuple(load for load in beam.loads if load.case != WEIGHT)
            try:
                host = Unit(replace(beam, loads=later), self._parameters)
            except InputError:
                for seat in seats:
                    self._gap(seat.unit, _unknown_beam(beam))
                continue
            for seat in seats:
                context, found = (
                    self.contexts[seat.unit],
                    beam_stiffness(host, seat.point, len({own.side for own in seats})),
                )
                self.contexts[seat.unit] = replace(context, beams={**context.beams, seat.at: found})

    def _share(self, numbers: list[int]) -> None:
        members = self._members(numbers)
        if not any(member.floor or member.supported_edges != "none" or _trimmed(member) for _, member in members):
            return
        through = [(number, Unit(member, self._parameters)) for number, member in members if not _trimmed(member)]
        for number, member in members:
            if _trimmed(member):
                self._trim(number, member, through)
        floor = Floor([unit for _, unit in through])
        cases: dict[tuple[object, ...], list[tuple[int, Load]]] = {}
        for place, (number, member) in enumerate(self._members([number for number, _ in through])):
            named = tuple(_in_a_case(member, load, count) for count, load in enumerate(member.loads, 1))
            self.elements[number] = replace(member, loads=named)
            for load in named:
                if load.shared and not load.joint:
                    cases.setdefault((load.case, load.action, load.category, load.age), []).append((place, load))
        for loads in cases.values():
            first = loads[0][1]
            for place, force in floor.share(loads):
                number, unit = through[place]
                name, origin = f"Joint: {first.case}", unit.member.floor or unit.member.name
                like: dict[str, Any] = {key: getattr(first, key) for key in ("action", "category", "age", "case")}
                self._add(number, [replace(force, name=name, origin=origin, **like)])

    def _trim(self, number: int, member: Member, through: list[tuple[int, Unit]]) -> None:
        """A trimmer hands the reaction to the nearest whole unit on each side, by the lever rule."""
        analysis = Analysis(member, self._parameters)
        centre, carried = analysis.layout.centroid[0, analysis.layout.typical, 0], reactions(analysis)
        for support in (support for support in member.final_supports if support.trimmer):
            hangers = hangers_of(member, support.at, centre, through)
            if len(hangers) < 2:
                for own in (number, *(hanger.unit for hanger in hangers)):
                    self._gap(
                        own,
                        f"The trimmer under '{member.name}' has no whole unit of the floor on one side; "
                        "rest that end on a beam or wall.",
                    )
                continue
            for hanger, other in (hangers, hangers[::-1]):
                share = other.distance / (hanger.distance + other.distance)
                for reaction in (reaction for reaction in carried if reaction.x == support.at):
                    place: dict[str, Any] = {"at": hanger.x, "y": hanger.y, "shared": not reaction.early}
                    place["age"] = age_on(reaction, self.elements[hanger.unit])
                    self._add(
                        hanger.unit, [derived_load(reaction, member, "Trimmer", point=share * reaction.force, **place)]
                    )


def _unknown_beam(beam: Element) -> str:
    return f"It rests on '{beam.name}', which could not be analysed, so its webs are not checked for a beam; mend that."


def _trimmed(member: Member) -> bool:
    return any(support.trimmer for support in member.supports)


def _in_a_case(member: Member, load: Load, count: int) -> Load:
    """A load acts together with the joint forces that it causes. Like loads on whole units act together too."""
    if load.case:
        return load
    whole = load.area and load.start is None and load.end is None
    owner = member.floor if whole else member.global_id or member.name
    return replace(load, case=f"{owner}, load {count} {load.name}".strip())
