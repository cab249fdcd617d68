"""The checks of a raft."""

from .results import PileComparison, RaftResult
from .verify import verify_raft

__all__ = ["PileComparison", "RaftResult", "verify_raft"]
