"""Runs the command, and turns what it says into progress, warnings and exceptions."""

import contextlib
import queue
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from _cmfpt_command import environment, executable

from ._errors import CmfptError, InputError, warn
from ._flags import worded
from ._handed import Handed
from ._progress import Progress, ProgressLine

_BAD_INPUT, _INTERRUPTED = 2, 130

# The command gives itself two seconds to save its progress.
_SECONDS_TO_STOP = 5


@dataclass
class Outcome:
    code: int = 0
    output: str = ""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def failure(self) -> BaseException:
        if self.code == _INTERRUPTED:
            return CmfptError("The cmfpt program was told to stop.")
        crash = "\n".join([f"The cmfpt program ended with code {self.code}.", *self.notes[-12:]])
        return (InputError if self.code == _BAD_INPUT else CmfptError)("\n".join(self.errors) or crash)


def execute(words: list[str], folder: Path, progress: bool | Progress, handed: Handed) -> Outcome:
    """Runs the command in a folder. Whatever ends this call early, as Ctrl-C does, stops the command first."""
    outcome = Outcome()
    line = ProgressLine()
    report = progress if callable(progress) else line if progress else None
    with tempfile.TemporaryFile() as output:
        try:
            child = subprocess.Popen(
                [str(executable()), *words],
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=subprocess.PIPE,
                bufsize=0,
                cwd=folder,
                env={**environment(), "CMFPT_SUPERVISED": "1"},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise CmfptError(f"The cmfpt program does not start: {error}") from error
        assert child.stdin is not None and child.stderr is not None
        try:
            for text in _lines(child.stderr):
                kind, _, rest = text.strip().partition(": ")
                if kind == "progress":
                    done, total, stage = rest.split(" ", 2)
                    if report is not None:
                        report(stage, int(done), int(total))
                elif kind == "warning":
                    line.clear()
                    outcome.warnings.append(handed.worded(worded(rest)))
                    warn(outcome.warnings[-1])
                elif kind == "error":
                    outcome.errors.append(handed.worded(worded(rest)))
                else:
                    outcome.notes.append(text)
                    handed.heed(text)
            outcome.code = child.wait()
        finally:
            _stop(child, child.stdin)
            line.clear()
        output.seek(0)
        outcome.output = output.read().decode(errors="replace")
    return outcome


def _lines(stream: IO[bytes]) -> Iterator[str]:
    """Read by another thread, since on Windows Ctrl-C does not end a read, nor a wait without a timeout."""
    lines: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()

    def read() -> None:
        with stream:
            for line in stream:
                lines.put(line)
        lines.put(None)

    threading.Thread(target=read, daemon=True).start()
    while True:
        try:
            line = lines.get(timeout=0.1)
        except queue.Empty:
            continue
        if line is None:
            return
        yield line.decode(errors="replace").rstrip("\r\n")


def _stop(child: "subprocess.Popen[bytes]", stdin: IO[bytes]) -> None:
    try:
        # Closing alone would not do where a forked process holds the pipe too.
        with contextlib.suppress(OSError), stdin:
            if child.poll() is None:
                stdin.write(b"\n")
        with contextlib.suppress(subprocess.TimeoutExpired):
            child.wait(_SECONDS_TO_STOP)
    finally:
        child.kill()
        child.wait()
