"""An adapter for `ugks-verify audit` in Python. Put your own solver in step().

This one is the first-order UGKS of Chen and Xu. It shares no code with ugks-verify.

    ugks-verify audit --exec 'python3 ugks.py {in} {out} {dt} --tau 0.1' --k 12 --tau 0.1
    ugks-verify audit --exec 'python3 ugks.py --serve --tau 0.1' --serve --k 12 --tau 0.1
    ugks-verify audit --exec 'python3 ugks.py --binary 25 --tau 0.1' --serve --binary --k 12 --tau 0.1
"""

import argparse
import math
import struct
import sys
from pathlib import Path

State = list[list[float]]


def step(f: State, p: argparse.Namespace) -> State:
    """Advance f, which has a row for each cell of a periodic ring, by p.dt."""
    half = len(f[0]) // 2
    dc = 6 * math.sqrt(p.theta) / half
    c = [p.a + k * dc for k in range(-half, half + 1)]
    omega = [math.exp(-((ck - p.a) ** 2) / p.theta) / math.sqrt(math.pi * p.theta) for ck in c]
    ratio = p.dt / p.tau
    free = -math.expm1(-ratio) / ratio
    bias = math.erf(p.a / math.sqrt(p.theta)) * (1 if p.printed else 0.5)
    rms_speed = math.sqrt(p.a**2 + p.theta / 2)

    def flux(left: list[float], right: list[float]) -> list[float]:
        middle = [(fl + fr) / 2 - bias * (fr - fl) for fl, fr in zip(left, right)]
        density = dc * sum(ck * fk for ck, fk in zip(c, middle)) / rms_speed
        return [
            ck * (free * (fl if ck > 0 else fr) + (1 - free) * density * w)
            for ck, w, fl, fr in zip(c, omega, left, right)
        ]

    fluxes = [flux(left, right) for left, right in zip(f, f[1:] + f[:1])]
    new = []
    for i, cell in enumerate(f):
        moved = [fk - p.dt / p.dx * (out - into) for fk, out, into in zip(cell, fluxes[i], fluxes[i - 1])]
        density = dc * sum(moved)
        new.append([(fk + ratio * density * w) / (1 + ratio) for fk, w in zip(moved, omega)])
    return new


def answer(rows: list[str], p: argparse.Namespace) -> str:
    """The text of the state one step after the one in rows."""
    f = [[float(word) for word in row.split()] for row in rows]
    return "".join(" ".join(map(repr, cell)) + "\n" for cell in step(f, p))


def serve(p: argparse.Namespace) -> None:
    """Answer requests, each a line "DT NX" and then the rows, until the input ends."""
    while request := sys.stdin.readline().split():
        p.dt = float(request[0])
        rows = [sys.stdin.readline() for _ in range(int(request[1]))]
        # The audit waits for the last row, so it must not stay in a buffer.
        print(answer(rows, p), end="", flush=True)


def serve_binary(p: argparse.Namespace, components: int) -> None:
    """As serve, with little-endian float64 values in place of the rows."""
    cell = struct.Struct(f"<{components}d")
    while request := sys.stdin.buffer.readline().split():
        p.dt = float(request[0])
        f = [list(values) for values in cell.iter_unpack(sys.stdin.buffer.read(int(request[1]) * cell.size))]
        sys.stdout.buffer.write(b"".join(cell.pack(*values) for values in step(f, p)))
        sys.stdout.buffer.flush()


def main() -> None:
    """Take one step from file to file, or serve many."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", type=Path, nargs="?")
    parser.add_argument("output", type=Path, nargs="?")
    parser.add_argument("dt", type=float, nargs="?")
    parser.add_argument("--serve", action="store_true", help="answer requests on standard input")
    parser.add_argument("--binary", type=int, metavar="COMPONENTS", help="answer binary requests")
    for name in ("a", "theta", "dx", "tau"):
        parser.add_argument(f"--{name}", type=float, default=1.0)
    parser.add_argument("--printed", action="store_true", help="leave out the 1/2 before erf, as the paper does")
    p = parser.parse_args()

    if p.binary:
        serve_binary(p, p.binary)
    elif p.serve:
        serve(p)
    elif p.dt is None:
        parser.error("give input, output and dt, or --serve")
    else:
        p.output.write_text(answer(p.input.read_text().splitlines(), p))


if __name__ == "__main__":
    main()
