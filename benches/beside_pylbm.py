"""Times whole calls of `ugks_verify.audit` and of pylbm's stability module, for the same answers on D2Q9.

Run it where both are installed: `PYTHONPATH=examples python benches/beside_pylbm.py`.
"""

import time
from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

import ugks_verify as uv
from pylbm_d2q9 import description, equilibrium, pylbm, sympy

T = TypeVar("T")

GOAL = 20
LINKS = np.array([(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)])
WEIGHTS = equilibrium(LINKS, 0)

# pylbm samples a square of wave vectors. This side gives the largest radius to within 1e-3.
SIDE = 128

# For a map only the decision counts. pylbm's time for so many of its points is scaled to all of them.
MAP_SIDE = 64
TIMED_POINTS = 24


def step(f: NDArray[np.float64], dt: float, rate: float) -> NDArray[np.float64]:
    """Collide and stream."""
    density = f.sum(axis=-1, keepdims=True)
    flow = f @ LINKS / density
    along, speed = flow @ LINKS.T, (flow**2).sum(axis=-1, keepdims=True)
    f = f + rate * (density * WEIGHTS * (1 + 3 * along + 4.5 * along**2 - 1.5 * speed) - f)
    return np.stack([np.roll(f[..., k], link, axis=(0, 1)) for k, link in enumerate(LINKS)], axis=-1)


def timed(work: Callable[[], T]) -> tuple[float, T]:
    """The seconds that some work takes, and its result."""
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def their_radii(points: list[tuple[float, float]], side: int) -> list[float]:
    """The spectral radius at each flow speed and rate. The rate is a symbol, so the set-up is done once."""
    rate = sympy.Symbol("rate")
    scheme = pylbm.Scheme({**description(rate), "parameters": {rate: 1}})
    analysis, radii = pylbm.Stability(scheme), []
    for u, value in points:
        # Its `extra_parameters` cannot override a parameter of the scheme.
        analysis.param = {rate: value}
        radii.append(float(abs(analysis.eigenvalues([1, u, 0], side**2)[1]).max()))
    return radii


def compare(name: str, ours: float, theirs: float) -> None:
    """Prints one result beside the goal."""
    verdict = "met" if theirs >= GOAL * ours else "MISSED"
    print(f"{name}: {ours:.2f} s, pylbm {theirs:.2f} s; {theirs / ours:.1f} times as fast; goal {GOAL}: {verdict}")


def main() -> None:
    """One state, and a map."""
    ours, found = timed(lambda: uv.audit(lambda f, dt: step(f, dt, 1.988), dim=2, about=equilibrium(LINKS, 0.2)))
    theirs, [radius] = timed(lambda: their_radii([(0.2, 1.988)], SIDE))
    assert found.spectral_radius is not None and 0 <= found.spectral_radius - radius + 1e-8 < 1e-3
    compare("one state", ours, theirs)

    ranges = {"u": (0.0, 0.5), "rate": (1.0, 1.99)}
    ours, found = timed(lambda: uv.audit(step, dim=2, about=lambda u: equilibrium(LINKS, u), vary=ranges))
    assert found.map is not None
    points = found.map.points
    sample = points[:: len(points) // TIMED_POINTS]
    set_up, _ = timed(lambda: their_radii([], MAP_SIDE))
    theirs, radii = timed(lambda: their_radii([(point.x, point.y) for point in sample], MAP_SIDE))
    assert all(radius < 1 + 1e-7 for point, radius in zip(sample, radii) if point.decision == "stable")
    missed = sum(radius < 1 + 1e-7 for point, radius in zip(sample, radii) if point.decision == "unstable")
    compare(f"a map of {len(points)} points", ours, set_up + (theirs - set_up) * len(points) / len(sample))
    print(f"at {missed} of the {len(sample)} points that pylbm was timed on, it misses the growth")


if __name__ == "__main__":
    main()
