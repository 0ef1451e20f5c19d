"""Audits a lattice Boltzmann scheme as pylbm runs it, and compares with pylbm's own linear analysis.

It needs `pip install pylbm mpich`, and fails unless the two agree.
"""

from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

import ugks_verify as uv

# These have no type annotations, and need not be installed where this file is linted.
pylbm = import_module("pylbm")
sympy = import_module("sympy")

CELLS = 12


def description(rate: float) -> dict[str, Any]:
    """D2Q9 with BGK collisions at this relaxation rate, on a periodic square."""
    x, y, density, qx, qy = sympy.symbols("X, Y, rho, qx, qy")
    xx, yy = density / 3 + qx**2 / density, density / 3 + qy**2 / density
    scheme = {
        "velocities": list(range(9)),
        "conserved_moments": [density, qx, qy],
        "polynomials": [1, x, y, x**2, y**2, x * y, x**2 * y, x * y**2, x**2 * y**2],
        "relaxation_parameters": [0, 0, 0] + [rate] * 6,
        "equilibrium": [density, qx, qy, xx, yy, qx * qy / density, qy / 3, qx / 3, (xx + yy) / 3 - density / 9],
    }
    box = {"x": [0, CELLS], "y": [0, CELLS], "label": -1}
    start = {density: 1, qx: 0, qy: 0}
    return {"box": box, "space_step": 1, "scheme_velocity": 1, "schemes": [scheme], "init": start, "generator": "numpy"}


def equilibrium(links: NDArray[Any], u: float) -> NDArray[np.float64]:
    """The populations of a flow at the speed u along x."""
    weights, along = 4 / 9 / 4.0 ** (links**2).sum(axis=1), links[:, 0] * u
    return np.asarray(weights * (1 + 3 * along + 4.5 * along**2 - 1.5 * u**2))


def main() -> None:
    """Finds the largest stable flow speed."""
    simulation = pylbm.Simulation(description(rate=1.9))
    links = simulation.scheme.stencil.get_all_velocities()

    def step(f: NDArray[np.float64], dt: float) -> NDArray[np.float64]:
        for k in range(9):
            simulation.F_halo[k] = np.pad(f[..., k], 1, mode="wrap")
        simulation.one_time_step()
        return np.stack([simulation.F[k] for k in range(9)], axis=-1)

    found = uv.audit(step, cells=(CELLS, CELLS), about=lambda u: equilibrium(links, u), vary={"u": (0, 0.5)})
    print(found)

    assert found.parameter_intervals
    limit, analysis = found.parameter_intervals[0][1], pylbm.Stability(simulation.scheme)
    below, above = (abs(analysis.eigenvalues([1, u * limit, 0], 96**2)[1]).max() for u in (0.99, 1.03))
    print(f"pylbm's own spectral radius is {below:.6f} just below that limit, and {above:.6f} just above it.")
    assert below < 1 + 1e-9 < above


if __name__ == "__main__":
    main()
