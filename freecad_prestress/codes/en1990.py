"""EN 1990: combinations of actions, as envelopes of linear effects."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..model import Parameters
from ..model.solid import Array


@dataclass(frozen=True)
class Combination:
    """Factors on unfavourable and favourable permanent load, and on variable load with the ψ that goes with it.

    `leading` and `accompanying` index (ψ0, ψ1, ψ2); None means the full value.
    """

    name: str
    unfavourable: float
    favourable: float
    variable: float
    leading: int | None
    accompanying: int


CHARACTERISTIC = Combination("characteristic", 1, 1, 1, None, 0)
FREQUENT = Combination("frequent", 1, 1, 1, 1, 2)
QUASI_PERMANENT = Combination("quasi-permanent", 1, 1, 1, 2, 2)


def ultimate_combinations(parameters: Parameters) -> tuple[Combination, ...]:
    upper, lower = parameters.k_fi * parameters.gamma_g_sup, parameters.gamma_g_inf
    variable = parameters.k_fi * parameters.gamma_q
    if parameters.combination == "6.10":
        return (Combination("6.10", upper, lower, variable, None, 0),)
    return (
        Combination("6.10a", upper, lower, variable if parameters.combination == "6.10ab" else 0, 0, 0),
        Combination("6.10b", parameters.xi * upper, lower, variable, None, 0),
    )


def greatest(combination: Combination, permanent: Array, variable: Sequence[tuple[Sequence[float], Array]]) -> Array:
    """The greatest effect, with each action leading in turn and each load case on only where it adds.

    The first axis of `permanent` lists its load cases. `variable` has each action's ψ factors and load cases.
    """
    total = (permanent * np.where(permanent > 0, combination.unfavourable, combination.favourable)).sum(axis=0)
    lead = np.zeros_like(total)
    for psi, cases in variable:
        effect = combination.variable * np.maximum(cases, 0).sum(axis=0)
        leading = 1.0 if combination.leading is None else psi[combination.leading]
        total = total + psi[combination.accompanying] * effect
        lead = np.maximum(lead, (leading - psi[combination.accompanying]) * effect)
    return total + lead


def envelope(
    combinations: Sequence[Combination], permanent: Array, variable: Sequence[tuple[Sequence[float], Array]]
) -> Array:
    """The greatest and the least effect over the combinations, stacked."""
    extremes = [
        sign
        * np.max(
            [greatest(c, sign * permanent, [(psi, sign * v) for psi, v in variable]) for c in combinations], axis=0
        )
        for sign in (1, -1)
    ]
    return np.stack(extremes)
