"""Other flap lengths, and piles, to compare with. Neither bears on the raft's status."""

from ...analysis.soil.piles import pile_stiffness, piled_raft
from ...analysis.soil.raft import Pressures, RaftAnalysis
from ...analysis.soil.sweep import Sweep
from ..findings import Note
from .results import PileComparison
from .wording import mm


def pile_comparison(analysis: RaftAnalysis, pressures: Pressures) -> PileComparison | None:
    raft, pressure = analysis.raft, pressures.characteristic
    assert raft.piles
    plain, own = (
        one.elastic_factors.settlement * one.fine.elastic.settlement for one in (analysis.without_flaps, analysis)
    )
    one_pile = raft.piles.stiffness or pile_stiffness(raft.piles, analysis.profile)
    piled = piled_raft(raft.area / plain, one_pile, raft.piles.count)
    if piled is None:
        return None
    return PileComparison(
        piled_raft=piled,
        plain=plain * pressure,
        flapped=own * pressure if raft.flaps else None,
        piled=pressure * raft.area / piled.stiffness,
    )


def about_piles(comparison: PileComparison | None) -> Note:
    if comparison is None:
        return Note("The piles are too soft beside the raft for Randolph's formulas; give more or longer ones.")
    return Note(
        f"On piles and without flaps the elastic settlement would be {mm(comparison.piled)}, against "
        f"{mm(comparison.plain)} for the plain raft, with {100 * comparison.piled_raft.pile_share:.0f} % of the load "
        "on the piles. Their bearing capacity is not checked."
    )


def about_sweep(sweep: Sweep) -> Note:
    limit = f"the settlement limit of {mm(sweep.limit)}"
    if sweep.shortest is None:
        return Note(f"No flap up to {mm(sweep.points[-1].length)} long was found to meet {limit}.")
    if sweep.shortest == 0:
        return Note(f"The raft meets {limit} without flaps.")
    return Note(
        f"The shortest flap that meets {limit} is {mm(sweep.shortest)} long; "
        "give it that length to check bearing and flap bending too."
    )
