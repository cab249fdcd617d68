"""Bending resistance by strain compatibility, about the horizontal axis: EN 1992-1-1 6.1."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..codes.en1992.concrete import parabola_rectangle, rectangular_block
from ..model.solid import Array
from .strips import Strips

BISECTIONS = 26


@dataclass(frozen=True, kw_only=True)
class DesignSteel:
    """Arrays that broadcast to (stations, rows).

    Stress is elastic up to `yield_stress`, then rises by `hardening` per strain, and is at most `held` in tension.
    A bonded row strains with the section. An unbonded one has `hinges` times εcu (d - x) added, which may be nothing.
    """

    z: Array
    area: Array
    modulus: Array
    yield_stress: Array
    prestrain: Array
    bonded: Array | float = 1.0
    hinges: Array | float = 0.0
    hardening: Array | float = 0.0
    strain_limit: Array | float = np.inf
    held: Array | float = np.inf


@dataclass(frozen=True)
class Resistance:
    """`moment` is positive in the sense asked for. `axis` is x, from the compressed face."""

    moment: Array
    axis: Array
    tension: Array
    steel_stress: Array


def resistance(
    strips: Strips, concretes: Sequence[tuple[float, float]], steel: DesignSteel, sign: int, *, block: bool = False
) -> Resistance:
    """`concretes` has fck and fcd of each part that acts; `sign` is 1 for sagging; `block` is the rectangle."""
    acting = strips.part < len(concretes)
    part, area = strips.part[acting], strips.area[:, acting]
    low, high = strips.lower[:, :1], strips.upper[:, acting][:, -1:]
    face, height = high if sign > 0 else low, high - low
    depth, steel_depth = sign * (face - strips.z[:, acting]), sign * (face - steel.z)
    thickness = (strips.upper - strips.lower)[:, acting]
    peak, crushing, power = np.array([parabola_rectangle(fck) for fck, _ in concretes]).T
    block_depth, block_stress = np.array([rectangular_block(fck) for fck, _ in concretes]).T
    strength = np.array([fcd for _, fcd in concretes])[part] * area
    ultimate, spare = (
        crushing.min(),
        np.where(steel.area * steel.bonded > 0, steel.strain_limit - steel.prestrain, np.inf),
    )

    def forces(axis: Array) -> tuple[Array, Array]:
        # Figure 6.1: the plane turns about the face, about the steel's limit, or about C when all is compressed.
        pivot = np.maximum(axis - (1 - peak.max() / ultimate) * height, 1e-9)
        stretched = (spare / np.maximum(steel_depth - axis, 1e-9)).min(axis=1, keepdims=True, initial=np.inf)
        curvature = np.minimum(np.minimum(ultimate / axis, peak.max() / pivot), stretched)
        if block:
            used = block_stress[part] * np.clip((block_depth[part] * axis - depth) / thickness + 0.5, 0, 1)
        else:
            used = 1 - np.clip(1 - curvature * (axis - depth) / peak[part], 0, 1) ** power[part]
        lever = steel_depth - axis
        strain = steel.prestrain + steel.bonded * curvature * lever + steel.hinges * ultimate * np.maximum(lever, 0)
        plastic = steel.yield_stress + steel.hardening * (np.abs(strain) - steel.yield_stress / steel.modulus)
        stress = np.sign(strain) * np.minimum(steel.modulus * np.abs(strain), plastic)
        return used * strength, np.clip(stress, -steel.held, steel.held)

    shallow, deep = 1e-9 * height, 4 * height
    for _ in range(BISECTIONS):
        axis = (shallow + deep) / 2
        compression, stress = forces(axis)
        too_deep = (compression.sum(axis=1) > (stress * steel.area).sum(axis=1))[:, None]
        shallow, deep = np.where(too_deep, shallow, axis), np.where(too_deep, axis, deep)
    force = stress * steel.area
    # About the compression's centre, so that what the strips leave of the balance costs nothing.
    total = compression.sum(axis=1, keepdims=True)
    centre = (compression * depth).sum(axis=1, keepdims=True) / np.maximum(total, 1e-9)
    crushed = deep[:, 0] == 4 * height[:, 0]
    moment = np.where(crushed, 0, (force * (steel_depth - centre)).sum(axis=1))
    return Resistance(moment, axis[:, 0], np.maximum(force, 0).sum(axis=1), stress)
