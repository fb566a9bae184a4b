"""Shows how far a long run has got."""

import sys
import time
from collections.abc import Callable

# The stage, the steps that are done, and their total, which is 0 while it is unknown.
Progress = Callable[[str, int, int], object]


class ProgressLine:
    """A line on standard error: redrawn in a terminal or a notebook, and written now and then to a log."""

    def __init__(self) -> None:
        self._redraws = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._next = time.monotonic() + 1
        self._stage = ""
        self._stage_began = (0.0, 0)
        self._width = 0

    def __call__(self, stage: str, done: int, total: int) -> None:
        now = time.monotonic()
        if stage != self._stage or done < self._stage_began[1]:
            self._stage, self._stage_began = stage, (now, done)
        if now < self._next or 0 < total == done or sys.stderr is None:
            return

        line = f"{stage}: {100 * done // total}%" if total else f"{stage}..."
        began, done_then = self._stage_began
        if total and done > done_then:
            line += f", about {(now - began) * (total - done) / (done - done_then):,.0f} s left"
        sys.stderr.write("\r" + line.ljust(self._width) if self._redraws else line + "\n")
        sys.stderr.flush()
        self._width = len(line) if self._redraws else 0
        self._next = now + (0.25 if self._redraws else 10)

    def say(self, text: str) -> None:
        """A line that stays."""
        self.clear()
        if sys.stderr is not None:
            print(text, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            sys.stderr.write("\r" + " " * self._width + "\r")
            sys.stderr.flush()
            self._width = 0
