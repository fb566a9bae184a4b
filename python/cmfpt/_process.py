"""Runs the command, and turns what it says into progress, warnings and exceptions."""

import contextlib
import os
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from _cmfpt_command import executable

from ._child import Child, child_for
from ._errors import CmfptError, InputError, warn
from ._flags import worded
from ._handed import Handed
from ._progress import Progress, ProgressLine

_BAD_INPUT, _INTERRUPTED = 2, 130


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


@contextlib.contextmanager
def workplace(program: Path | None = None) -> Iterator[tuple[Child, Path]]:
    """A child and a temporary folder for one call. Whatever ends the call early, as Ctrl-C does, stops its command."""
    # The child is told of the folder before it exists, so there is no moment at which nobody would remove it.
    folder = Path(tempfile.gettempdir(), f"cmfpt-{os.urandom(12).hex()}").absolute()
    try:
        child = child_for(program or executable(), folder)
    except OSError as error:
        raise CmfptError(f"The cmfpt program does not start: {error}") from error
    try:
        folder.mkdir(0o700)
        yield child, folder
    finally:
        if child.is_ours:
            try:
                child.finish_work()
            finally:
                shutil.rmtree(folder, ignore_errors=True)
                child.release()


def execute(
    child: Child, folder: Path, words: list[str], is_scratch: bool, progress: bool | Progress, handed: Handed
) -> Outcome:
    """With is_scratch, the outputs go when the call ends, and a report may be postponed."""
    outcome = Outcome()
    line = ProgressLine()
    report = progress if callable(progress) else line if progress else None
    child.ask("run-in-scratch" if is_scratch else "run", *words)
    try:
        for text in child.lines():
            kind, _, rest = text.strip().partition(": ")
            if kind == "progress":
                done, total, stage = rest.split(" ", 2)
                if report is not None:
                    report(stage, int(done), int(total))
            elif kind == "forecast":
                if report is not None:
                    line.say(worded(rest))
            elif kind == "warning":
                line.clear()
                outcome.warnings.append(handed.worded(worded(rest)))
                warn(outcome.warnings[-1])
            elif kind == "error":
                outcome.errors.append(handed.worded(worded(rest)))
            else:
                outcome.notes.append(text)
                handed.heed(text)
    finally:
        line.clear()
    outcome.code = child.code
    with contextlib.suppress(FileNotFoundError):
        outcome.output = (folder / "standard-output").read_bytes().decode(errors="replace")
    return outcome
