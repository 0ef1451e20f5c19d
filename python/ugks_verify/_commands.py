"""The commands that need nothing from this process while they run."""

import csv
import os
from pathlib import Path
from typing import Any

import numpy as np

from ._flags import as_flags
from ._process import document_of, output_of, scratch
from ._results import Ledger, Margin, Record, Result


def _document(command: str, flags: dict[str, Any], *files: str) -> dict[str, Any]:
    progress = flags.pop("progress", None)
    with scratch() as folder:
        return document_of([command, *as_flags(flags, folder), *files], folder, progress)


def check(**flags: Any) -> Ledger:
    """The verdict on each claim about a scheme: `check(scheme="printed")["main-theorem"].verdict`."""
    return Ledger(_document("check", flags))


def hunt(**flags: Any) -> Ledger:
    """Searches near the CFL boundary for data that grow."""
    return Ledger(_document("hunt", flags))


def margin(**flags: Any) -> Margin:
    """The true limits of the time step of a built-in scheme: `margin(scheme="dugks", ratio=100).dt_spectral`."""

    def figure(name: str) -> list[list[str]]:
        with scratch() as folder:
            _document("margin", {**flags, "report": folder, "witness": None})
            return list(csv.reader((folder / "figures" / f"{name}.csv").read_text(encoding="utf-8").splitlines()))

    return Margin(_document("margin", dict(flags)), figure)


def gain(**flags: Any) -> Result:
    """What one step does to a wave. With `dispersion=True` the result has the dispersion relation."""
    with scratch() as folder:
        path = folder / "dispersion" if flags.get("dispersion") is True else flags.get("dispersion") or None
        fields = _document("gain", {**flags, "dispersion": path})
        return Result({**fields, "dispersion": path and np.genfromtxt(path, delimiter=",", names=True)})


def run(**flags: Any) -> Result:
    """Simulates from `init`, a preset or an array. With `out=True` the result has the final `state`."""
    with scratch() as folder:
        path = folder / "state.csv" if flags.get("out") is True else flags.get("out") or None
        fields = _document("run", {**flags, "out": path})
        return Result({**fields, "state": path and np.loadtxt(path, delimiter=",", ndmin=2)})


def replay(witness: str | Path) -> Result:
    """Runs a witness again, and certifies its growth."""
    return Result(_document("replay", {}, os.path.abspath(witness)))


def report(**flags: Any) -> Result:
    """Checks the paper, and writes the report."""
    return Result(_document("report", flags))


def sweep(progress: bool | None = None, **flags: Any) -> list[Record]:
    """The margins for each combination of the values, a row each: `sweep(ratio=[0.1, 1, 10])`."""
    with scratch() as folder:
        printed = output_of(["sweep", *as_flags(flags, folder)], folder, progress)
    table = Path(flags["out"]).read_text(encoding="utf-8") if flags.get("out") else printed
    return [Record({name: _cell(text) for name, text in row.items()}) for row in csv.DictReader(table.splitlines())]


def _cell(text: str) -> float | bool | str | None:
    try:
        return float(text)
    except ValueError:
        return {"": None, "true": True, "false": False}.get(text, text)
