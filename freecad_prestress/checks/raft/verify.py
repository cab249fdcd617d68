"""From a raft to its result."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ...analysis.soil.raft import Pressures, RaftAnalysis
from ...analysis.soil.solver import NotConverged
from ...model import Parameters
from ...model.raft import Raft
from ..findings import Assumption, Findings, Gap, Note
from ..results import Check, Reaction
from . import outputs
from .bearing import bearing
from .flap_bending import flap_bending
from .pressures import loading, pressures_on
from .results import RaftResult
from .scope import assumptions, squareness
from .settlement import settlement

RAFT_CHECKS: tuple[Callable[[RaftAnalysis, Pressures], Findings], ...] = (
    assumptions,
    squareness,
    settlement,
    bearing,
    flap_bending,
)
LEFT_OUT = "Some values are left out, as their analysis did not converge."


def verify_raft(raft: Raft, parameters: Parameters, carried: Sequence[Reaction] = ()) -> RaftResult:
    """`carried` are the characteristic reactions of the members that rest on it."""
    analysis, pressures = RaftAnalysis(raft), pressures_on(raft, parameters, carried)
    findings = list(loading(raft, parameters, pressures, carried))
    parts: list[Callable[[RaftResult, RaftAnalysis], RaftResult]] = list(outputs.UNLOADED)
    if pressures:
        findings += [finding for check in RAFT_CHECKS for finding in check(analysis, pressures)]
        parts += [partial(part, pressures=pressures) for part in outputs.LOADED]

    def texts(kind: type[str]) -> tuple[str, ...]:
        return tuple(str(found) for found in findings if isinstance(found, kind))

    result = RaftResult(
        name=raft.name,
        global_id=raft.global_id,
        length=raft.length,
        raft=raft,
        checks=tuple(found for found in findings if isinstance(found, Check)),
        gaps=texts(Gap),
        notes=texts(Note),
        assumptions=texts(Assumption),
    )
    for part in parts:
        try:
            result = part(result, analysis)
        except NotConverged:
            result = replace(result, notes=tuple(dict.fromkeys((*result.notes, LEFT_OUT))))
    return result
