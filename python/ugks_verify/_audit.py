"""Auditing a step that runs in this process. The command asks for each step through a pipe."""

import inspect
import json
import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._flags import as_flags, is_path, numbers, read_stencil, write_stencil
from ._process import Error, require_success, scratch, started
from ._progress import Progress
from ._results import Audit

Step = Callable[..., Any]

# A larger stencil takes long to write, and comes back only if it is asked for.
MAX_STENCIL_COMPONENTS = 256


class _StepIsComplex(Exception):
    """The audit must start again, with a real and an imaginary part for each component."""


def audit(
    step: Step | None = None,
    *,
    components: int | None = None,
    about: ArrayLike | Callable[..., ArrayLike] | Path | None = None,
    vary: Mapping[str, tuple[float, float]] | None = None,
    stencil: Mapping[Any, ArrayLike] | str | Path | None = None,
    dtype: type | None = None,
    progress: bool | None = None,
    **flags: Any,
) -> Audit:
    """Audits the stability and the conservation of one time step.

    Args:
        step: `step(q, dt)` returns the next state, or changes `q` in place. `q` has the shape (*cells, components).
        components: The number of values in a cell. It may follow from `about`, `stencil` or a model.
        about: The state to linearise about: one cell, or with `bounded=True` all. It may be a function of the
            parameters in `vary`.
        vary: Ranges of parameters, which `step` and `about` get as keywords. Two, or one and `dt_max`, give a map.
        stencil: In place of a step, its blocks by their offsets.
        dtype: `complex` for a complex state. That is found out if the step or `about` gives complex numbers.
        progress: Whether to show progress; by default on a terminal and in a notebook.
        **flags: Any other flag of `ugks-verify audit`, such as `dt`, `dt_max`, `dim`, `cells`, `bounded`, `weights`
            or `report`. With `dispersion=True` the result has the dispersion relation.

    Raises:
        Error: The input is bad, or the step returns the wrong shape. What the step raises is passed on as it is.
    """
    if step is not None and not callable(step):
        raise Error(f"the step must be a function of the state and the time step, not {type(step).__name__}")
    if step is None and stencil is None and "exec" not in flags:
        raise Error("give a step, or a stencil")
    flags = {**flags, "components": components, "about": about, "vary": vary, "stencil": stencil}
    if dtype is not None:
        return _audit(step, flags, np.dtype(dtype).kind == "c", progress)
    with suppress(_StepIsComplex), warnings.catch_warnings():
        # Writing complex values into a real array drops their imaginary parts with no more than this warning.
        warnings.simplefilter("error", np.exceptions.ComplexWarning)
        return _audit(step, flags, None, progress)
    return _audit(step, flags, True, progress)


def _taking(function: Step, names: Iterable[str]) -> list[str]:
    """Those of the names that a function takes as keywords."""
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):
        return list(names)
    takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values())
    return [name for name in names if takes_any or name in parameters]


class _Solver:
    """The user's functions, on the values that go through the pipe. `is_complex` is None while it is not known."""

    def __init__(self, step: Step, about: Any, names: list[str], is_complex: bool | None) -> None:
        self._step, self._about, self._is_complex = step, about, is_complex
        self._for_step = _taking(step, names)
        self._for_about = _taking(about, names) if callable(about) else []
        for name in set(names) - {*self._for_step, *self._for_about}:
            raise Error(f"vary names {name}, which neither the step nor about takes as a keyword")

    def _array(self, name: str, value: Any) -> NDArray[Any]:
        array = numbers(name, value, complex if self._is_complex or np.iscomplexobj(value) else float)
        if np.iscomplexobj(array) and self._is_complex is None:
            raise _StepIsComplex
        return array if self._is_complex else numbers(name, array)

    def _bytes(self, array: NDArray[Any]) -> bytes:
        return array.astype("<c16" if self._is_complex else "<f8", copy=False).tobytes()

    def state(self, parameters: Mapping[str, float]) -> NDArray[Any]:
        """The state to linearise about."""
        keywords = {name: parameters[name] for name in self._for_about}
        return np.atleast_1d(self._array("about", self._about(**keywords) if callable(self._about) else self._about))

    def answer_about(self, parameters: Mapping[str, float]) -> bytes:
        """That state, after a line with its length."""
        values = self._bytes(self.state(parameters))
        return b"%d\n" % (len(values) // 8) + values

    def answer_step(self, values: bytearray, cells: list[int], dt: float, parameters: Mapping[str, float]) -> bytes:
        """The next state."""
        q = np.frombuffer(values, "<c16" if self._is_complex else "<f8").reshape(*cells, -1)
        shape = q.shape
        try:
            stepped = self._step(q, dt, **{name: parameters[name] for name in self._for_step})
        except (TypeError, np.exceptions.ComplexWarning) as error:
            if self._is_complex is None and "complex" in str(error):
                raise _StepIsComplex from None
            raise
        new = self._array("what the step returns", q if stepped is None else stepped)
        if new.shape != shape:
            raise Error(f"the step got an array of the shape {shape}, but returned one of the shape {new.shape}")
        return self._bytes(new)


def _serve(solver: _Solver | None, pipes: tuple[IO[bytes], IO[bytes]], meter: Progress) -> bytes:
    """Answers the command's requests, and returns its JSON."""
    requests, answers = pipes
    task: str = "running the step"
    share: float | None = None
    while (line := requests.readline()) and solver is not None and not line.startswith(b"{"):
        kind, *words = line.decode().split()
        parameters = {name: float(value) for name, value in (word.split("=") for word in words if "=" in word)}
        if kind == "progress":
            task, share, answer = " ".join(words[1:]), float(words[0]), b""
        elif kind == "about":
            answer = solver.answer_about(parameters)
        else:
            *cells, components = [int(word) for word in words[1:] if "=" not in word]
            size = 8 * components * math.prod(cells)
            if len(values := bytearray(requests.read(size))) < size:
                break
            answer = solver.answer_step(values, cells, float(words[0]), parameters)
        # A command that has ended says why on standard error.
        with suppress(BrokenPipeError):
            answers.write(answer)
            answers.flush()
        meter.show(task, share)
    return line + requests.read()


def _connect(step: Step, flags: dict[str, Any], is_complex: bool | None) -> _Solver:
    """The solver. The flags are changed to ask this process for steps and states."""
    about, vary = flags["about"], flags["vary"] or {}
    solver = _Solver(step, about, list(vary), is_complex)
    flags["caller"] = True
    if about is not None and not is_path(about):
        flags["about"], flags["about_exec"] = None, "-"
        shape = solver.state({name: (low + high) / 2 for name, (low, high) in vary.items()}).shape
        if flags["components"] is None:
            flags["components"] = shape[-1]
        if flags.get("bounded") and flags.get("cells") is None and len(shape) > 1:
            flags["cells"] = shape[:-1]
    if is_complex and isinstance(flags["components"], (int, np.integer)):
        flags["components"] *= 2
        if flags.get("weights") is not None and not is_path(flags["weights"]):
            flags["weights"] = np.repeat(numbers("weights", flags["weights"]), 2)
    return solver


def _audit(step: Step | None, given: dict[str, Any], is_complex: bool | None, progress: bool | None) -> Audit:
    flags = dict(given)
    with scratch() as folder:
        as_flags({"vary": flags["vary"]}, folder)
        solver = None if step is None else _connect(step, flags, is_complex)
        if flags["stencil"] is not None and not is_path(flags["stencil"]):
            flags["stencil"], dimension, components = write_stencil(folder / "stencil", flags["stencil"])
            flags.update(dim=flags.get("dim") or dimension, components=flags["components"] or components)
        files = _ask_for_files(flags, folder)
        arguments = ["audit", "--json", *as_flags(flags, folder)]
        with started(arguments, folder) as process, closing(Progress(progress)) as meter:
            assert process.stdout is not None and process.stdin is not None
            printed = _serve(solver, (process.stdout, process.stdin), meter)
            code = process.wait()
        unasked = tuple(
            f"--{name} is not" for name in ("worst", "save-stencil") if not given.get(name.replace("-", "_"))
        )
        require_success(code, folder, unasked)
        return Audit(_with_arrays(json.loads(printed), files, bool(is_complex)))


def _ask_for_files(flags: dict[str, Any], folder: Path) -> dict[str, Path]:
    """Has the command write what comes back as arrays, where the user has named no file for it."""
    is_small = isinstance(flags["components"], (int, np.integer)) and flags["components"] <= MAX_STENCIL_COMPONENTS
    flags.setdefault("worst", True)
    flags.setdefault("save_stencil", bool(is_small) and not flags.get("bounded"))
    files = {}
    for name in ("worst", "save_stencil", "dispersion"):
        if flags.get(name):
            flags[name] = files[name] = Path(flags[name]) if is_path(flags[name]) else folder / name
    return files


def _with_arrays(fields: dict[str, Any], files: dict[str, Path], is_complex: bool) -> dict[str, Any]:
    written = {name: path for name, path in files.items() if path.is_file()}
    fields.update(worst=None, stencil=None, dispersion=None)
    if "worst" in written and fields["worst_data"]:
        worst = np.loadtxt(written["worst"], ndmin=2).reshape(*fields["worst_data"]["shape"], -1)
        fields["worst"] = fields["worst_data"]["state"] = worst.view(complex) if is_complex else worst
    if "save_stencil" in written:
        fields["stencil"] = read_stencil(written["save_stencil"], fields["dimension"], fields["components"])
    if "dispersion" in written:
        fields["dispersion"] = np.genfromtxt(written["dispersion"], delimiter=",", names=True)
    return fields
