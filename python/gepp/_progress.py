"""One line of progress on stderr, which a terminal and a notebook both redraw."""

import sys
import time
from collections.abc import Callable

Progress = bool | Callable[[float | None], object]


class Watcher:
    """Turns a `progress` argument into what the compiled part calls. A negative fraction is unknown."""

    def __init__(self, progress: Progress, label: str) -> None:
        self._progress = progress
        self._label = label
        self._start = self._shown = time.monotonic()
        self._width = 0

    def __enter__(self) -> "Watcher":
        return self

    def __exit__(self, kind: object, *exception: object) -> None:
        if self._width:
            self._draw("")
        if kind is None and callable(self._progress):
            self._progress(1.0)

    def __call__(self, fraction: float) -> None:
        now = time.monotonic()
        if not self._progress or now - self._shown < 0.1:
            return
        self._shown = now
        if callable(self._progress):
            self._progress(fraction if fraction >= 0 else None)
        else:
            bar = f" [{'#' * int(20 * fraction):.<20}] {fraction:4.0%}" if fraction >= 0 else ""
            self._draw(f"gepp.{self._label}{bar} {now - self._start:.0f} s")

    def _draw(self, text: str) -> None:
        print(f"\r{text:{self._width}}", end="" if text else "\r", file=sys.stderr, flush=True)
        self._width = len(text)


def unwatched(fraction: float) -> None:
    """For work that has no progress to show."""
