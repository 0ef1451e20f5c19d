"""Starting the command, and making sure that it ends."""

import json
import os
import shutil
import subprocess
import tempfile
import traceback
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from ._progress import Progress

BAD_INPUT = 2
VERDICTS = (0, 1, 3)


class Error(ValueError):
    """Bad input, with the message of the command."""


@cache
def _installed() -> str:
    with suppress(metadata.PackageNotFoundError):
        for file in metadata.files("ugks-verify") or []:
            if file.stem == "ugks-verify" and Path(file.locate()).is_file():
                return str(file.locate())
    # `pip install --target` moves the command without recording where.
    beside = Path(__file__).parent.parent / "bin"
    found = shutil.which("ugks-verify", path=beside) or shutil.which("ugks-verify")
    if found is None:
        raise Error("the command ugks-verify was not found; install the package with pip, or set UGKS_VERIFY")
    return found


@contextmanager
def scratch() -> Iterator[Path]:
    """A folder for the files of one call."""
    with tempfile.TemporaryDirectory(prefix="ugks-verify-") as folder:
        yield Path(folder)


@contextmanager
def started(arguments: list[str], folder: Path, stdout: Any = subprocess.PIPE) -> Iterator["subprocess.Popen[bytes]"]:
    """The running command, which is ended however the block is left."""
    command = [os.environ.get("UGKS_VERIFY") or _installed(), *arguments]
    with open(folder / "stderr", "wb") as stderr:
        try:
            process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=stdout, stderr=stderr)
        except (OSError, ValueError) as error:
            raise Error(f"{command[0]} could not be started: {error}") from None
    try:
        yield process
    finally:
        # The command answers SIGTERM by removing its drafts, and by ending any program that it audits.
        process.terminate()
        for pipe in filter(None, (process.stdin, process.stdout)):
            with suppress(OSError):
                pipe.close()
        try:
            process.wait(timeout=1)
        except subprocess.TimeoutExpired:
            pass
        finally:
            process.kill()
            process.wait()


def _depth_of_the_caller() -> int:
    """How many frames up the user's own call lies, as a warning counts them."""
    folders = [Path(frame.filename).parent for frame in reversed(traceback.extract_stack())]
    return next((depth for depth, folder in enumerate(folders) if folder != Path(__file__).parent), 1)


def require_success(code: int, folder: Path, ignored: tuple[str, ...] = ()) -> None:
    """Passes on the warnings of a command that has ended, and raises its error."""
    lines = (folder / "stderr").read_text(encoding="utf-8", errors="replace").replace(f"{folder}{os.sep}", "")
    problems = []
    for line in lines.splitlines():
        if not line.startswith("warning: "):
            problems.append(line.removeprefix("error: "))
        elif not line.removeprefix("warning: ").startswith(ignored):
            warnings.warn(line.removeprefix("warning: "), stacklevel=_depth_of_the_caller())
    if code == BAD_INPUT:
        raise Error("\n".join(problems))
    if code not in VERDICTS:
        raise RuntimeError("\n".join([f"ugks-verify ended with the code {code}", *problems]))


def output_of(arguments: list[str], folder: Path, progress: bool | None) -> str:
    """What a command prints that needs nothing from this process."""
    printed = folder / "stdout"
    meter = Progress(progress)
    with open(printed, "wb") as stdout, started(arguments, folder, stdout) as process, closing(meter):
        while process.returncode is None:
            meter.show(arguments[0])
            with suppress(subprocess.TimeoutExpired):
                process.wait(timeout=0.2)
        code = process.returncode
    require_success(code, folder)
    return printed.read_text(encoding="utf-8")


def document_of(arguments: list[str], folder: Path, progress: bool | None) -> dict[str, Any]:
    """The JSON of such a command."""
    return dict(json.loads(output_of([*arguments, "--json"], folder, progress)))
