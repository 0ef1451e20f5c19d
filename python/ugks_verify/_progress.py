"""One line of progress on standard error, for work that takes more than a moment."""

import sys
import time

PATIENCE = 1.5
PAUSE = 0.2
BAR = 24


class Progress:
    """Shown on a terminal and in a notebook, unless `wanted` says otherwise."""

    def __init__(self, wanted: bool | None) -> None:
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._is_on = is_watched if wanted is None else wanted
        self._start = time.monotonic()
        self._next = self._start + (0 if wanted else PATIENCE)
        self._width = 0

    def show(self, task: str, share: float | None = None) -> None:
        """Says what is being done, and how much of it is."""
        now = time.monotonic()
        if self._is_on and now >= self._next:
            self._next = now + PAUSE
            bar = "" if share is None else f"{'█' * round(BAR * share):░<{BAR}} {share:4.0%}  "
            self._write(f"{bar}{now - self._start:.0f} s  {task}")

    def _write(self, line: str) -> None:
        print(f"\r{line:<{self._width}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._width = len(line)

    def close(self) -> None:
        """Clears the line."""
        if self._width:
            self._write("")
