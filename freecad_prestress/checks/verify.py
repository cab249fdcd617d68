"""From an element of the model to its result."""

from dataclasses import replace
from typing import Any

from ..analysis.member import Analysis
from ..geometry.body import body_of
from ..model import Element, InputError, Member, Parameters, Project, Raft, Settings, Unresolved
from ..model.errors import within
from ..model.member import label
from . import outputs
from .faults import reason
from .findings import Assumption, Gap, Note, Unstated
from .linking import Context, link
from .raft import RaftResult, verify_raft
from .reactions import reactions
from .registry import MEMBER_CHECKS
from .results import Check, ElementResult, Results
from .stage_diagrams import stage_diagrams, utilisation_along
from .tendon_results import tendon_results


def verify_project(project: Project, source: str = "", *, refinement: int = 1, stages: bool = False) -> Results:
    results = (
        verify(element, project.settings.values, refinement, context=context, stages=stages)
        for element, context in link(project)
    )
    elements = tuple(
        replace(one, assumptions=(*project.assumptions.get(one.global_id, ()), *one.assumptions)) for one in results
    )
    return Results(settings=project.settings, elements=elements, source=source, warnings=project.warnings)


def inspect(element: Element) -> ElementResult:
    """Its geometry alone."""
    if isinstance(element, Raft):
        return RaftResult(name=element.name, global_id=element.global_id, length=element.length, raft=element)
    result = ElementResult(name=element.name, global_id=element.global_id, length=element.length)
    if isinstance(element, Unresolved) and element.reason:
        result = replace(result, gaps=(element.reason,))
    if element.section is None or element.length is None:
        return result
    try:
        section = body_of(element.section, element.length).at(element.length / 2)
        return replace(result, section=outputs.section_summary(section))
    except InputError as error:
        return replace(result, gaps=(*result.gaps, str(error)))


def verify(
    element: Element,
    parameters: Parameters,
    refinement: int = 1,
    *,
    context: Context | None = None,
    stages: bool = False,
) -> ElementResult:
    """Every check that applies. `refinement` multiplies the stations and the time steps. `context` is from `link`.
    `stages` adds the diagrams of every stage and combination.

    Input that only the analysis finds impossible, such as a draw-in longer than the elongation, leaves it incomplete.
    So does a fault of ours, which then costs no other element its result.
    """
    if context is None:
        element, context = link(Project(settings=Settings(parameters=parameters), elements=(element,)))[0]
    try:
        with within(label("raft" if isinstance(element, Raft) else "member", 0, element.name)):
            result = _by_kind(element, parameters, refinement, context, stages)
    except Exception as error:
        result = abandoned(element, reason(error))
    return replace(result, gaps=tuple(dict.fromkeys(result.gaps + context.gaps)))


def abandoned(element: Element, why: str) -> ElementResult:
    """The result of an element that could not be checked, with its input."""
    known: dict[str, Any] = {
        "name": element.name,
        "global_id": element.global_id,
        "length": element.length,
        "gaps": (why,),
    }
    if isinstance(element, Raft):
        return RaftResult(**known, raft=element)
    return ElementResult(**known, member=element if isinstance(element, Member) else None)


def _by_kind(
    element: Element, parameters: Parameters, refinement: int, context: Context, stages: bool
) -> ElementResult:
    if isinstance(element, Raft):
        return verify_raft(element, parameters, context.carried)
    if isinstance(element, Member):
        return _verified(Analysis(element, parameters, refinement, context.beams), stages)
    return inspect(element)


def _verified(analysis: Analysis, stages: bool) -> ElementResult:
    findings = [finding for check in MEMBER_CHECKS for finding in check(analysis)]
    worst: dict[str, Check] = {}
    for found in findings:
        if isinstance(found, Check) and (
            found.id not in worst or found.utilisation > worst[found.id].utilisation + 1e-9
        ):
            worst[found.id] = found

    def texts(kind: type[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(str(found) for found in findings if isinstance(found, kind)))

    unstated = [found for found in findings if isinstance(found, Unstated)]
    ages, history = outputs.history(analysis)
    return replace(
        inspect(analysis.member),
        member=analysis.member,
        checks=tuple(replace(check, samples=None) for check in worst.values()),
        stages=stage_diagrams(analysis) if stages else {},
        along=utilisation_along(analysis.layout.x, findings) if stages else {},
        gaps=texts(Gap),
        unstated={gap.key: gap.amount for gap in sorted(unstated, key=lambda gap: gap.amount)},
        notes=texts(Note),
        assumptions=texts(Assumption),
        x=analysis.layout.x,
        soffit=analysis.layout.soffit,
        top=analysis.layout.tops[0],
        diagrams=outputs.diagrams(analysis),
        values=outputs.values(analysis),
        tendons=tendon_results(analysis),
        reactions=reactions(analysis),
        plots=outputs.plots(analysis),
        ages=ages,
        history=history,
    )
