"""Times pylbm's stability module on D2Q9 with BGK collisions.

usage: pylbm_d2q9.py TAU UX UY SIDE. It prints the seconds that SIDE x SIDE wave vectors take, without
pylbm's symbolic set-up, and the largest spectral radius among them.
"""

import sys
import time
from importlib import import_module

# These have no type annotations, and need not be installed where this file is linted.
pylbm = import_module("pylbm")
sympy = import_module("sympy")


def main() -> None:
    """Build the scheme, and take the best of three timings."""
    tau, flow_x, flow_y = map(float, sys.argv[1:4])
    side = int(sys.argv[4])
    x, y, density, qx, qy = sympy.symbols("X, Y, rho, qx, qy")
    # The moments of the usual second-order equilibrium.
    xx, yy = density / 3 + qx**2 / density, density / 3 + qy**2 / density
    equilibrium = [density, qx, qy, xx, yy, qx * qy / density, qy / 3, qx / 3, (xx + yy) / 3 - density / 9]
    description = {
        "velocities": list(range(9)),
        "conserved_moments": [density, qx, qy],
        "polynomials": [1, x, y, x**2, y**2, x * y, x**2 * y, x * y**2, x**2 * y**2],
        "relaxation_parameters": [0, 0, 0] + [1 / tau] * 6,
        "equilibrium": equilibrium,
    }
    stability = pylbm.Stability(pylbm.Scheme({"dim": 2, "scheme_velocity": 1, "schemes": [description]}))

    timings = []
    for _ in range(3):
        start = time.perf_counter()
        _, eigenvalues = stability.eigenvalues([1.0, flow_x, flow_y], side * side)
        timings.append(time.perf_counter() - start)
    print(min(timings), abs(eigenvalues).max())


if __name__ == "__main__":
    main()
