"""One call of the command: the folder that holds its inputs, and the files that it writes."""

import os
from collections.abc import Iterable
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeGuard, TypeVar

import pandas as pd

from ._errors import warn
from ._flags import words_of
from ._handed import Handed
from ._process import execute, workplace
from ._progress import Progress
from ._results import Result
from ._tables import Table, as_pandas, levels_of

R = TypeVar("R", bound=Result)

# The command runs in the folder of its inputs, so that its messages and files do not show that folder's random name.
_PATHS = {"classes", "counts", "node_ids", "merge_table", "flows", "flow_ids", "members", "outside", "manifest"}
_PATHS |= {"data", "mkl_path", "out"}
_RESULT = "result.json"
_POSTPONED = ".postponed"
_OUTPUTS = (".json", ".csv", ".html", ".svg", ".geojson", _POSTPONED)


class OwnFile(str):
    """The name of a file in the call's own folder."""


def is_path(value: Any) -> TypeGuard[str | os.PathLike[str]]:
    return isinstance(value, (str, os.PathLike))


def located(path: str | os.PathLike[str]) -> str:
    return path if isinstance(path, OwnFile) else os.path.abspath(os.path.expanduser(path))


class Call:
    def __init__(self, command: str, flags: dict[str, Any]) -> None:
        self.command = command
        self.flags = {keyword: as_pandas(value) for keyword, value in flags.items() if value is not None}
        self.arguments: list[str] = []
        self.handed = Handed()

    def __enter__(self) -> "Call":
        self._workplace = workplace()
        self._child, self.folder = self._workplace.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        self._workplace.__exit__(None, None, None)

    def hand(self, name: str, table: Table) -> OwnFile:
        self.handed.tables[name] = table
        return OwnFile(f"{name}.npz")

    def finish(self, kind: type[R], progress: bool | Progress) -> R:
        flags: dict[str, Any] = {"out": OwnFile("out"), **self.flags}
        for keyword in _PATHS & flags.keys():
            value = flags[keyword]
            if isinstance(value, (pd.DataFrame, pd.Series)):
                frame = value.to_frame(value.name or keyword) if isinstance(value, pd.Series) else value
                flags[keyword] = self.hand(keyword, Table(frame, levels_of(frame, frame is not value)))
            elif is_path(value):
                flags[keyword] = located(value)
            elif isinstance(value, Iterable):
                flags[keyword] = list(map(located, value))

        out = self.folder / flags["out"]
        before = _stamps(out)
        self.handed.write(self.folder)
        words = [self.command, *self.arguments, *words_of(flags)]
        outcome = execute(self._child, self.folder, words, "out" not in self.flags, progress, self.handed)
        written = [path for path, stamp in _stamps(out).items() if before.get(path) != stamp]

        # A command that did part of its work, as compare may, has printed its result. One that met a busy file has
        # written into a subfolder.
        roots = [path.parent for path in written if path.name == _RESULT]
        if outcome.code != 0 and not (roots and outcome.output):
            raise outcome.failure()
        for error in outcome.errors:
            warn(error)
        root = min(roots, key=lambda folder: len(folder.parts), default=out)
        files = {path.relative_to(root).as_posix(): path.read_bytes() for path in written if root in path.parents}
        read = [note for note in outcome.notes if note.startswith("Read ")]
        summary = self.handed.worded("\n".join([*read, "", outcome.output]).strip("\n"))
        state = {name: files.pop(name) for name in list(files) if name.endswith(_POSTPONED)}
        report = cache(partial(_draw_report, self._child.program, state)) if state else None
        return kind(files, summary, outcome.warnings + outcome.errors, self.handed.names, report)


def _draw_report(program: Path, state: dict[str, bytes]) -> dict[str, bytes]:
    """The report and its figures, from the state that a run saved. The program that saved it draws, if it is there."""
    with workplace(program if program.is_file() else None) as (child, folder):
        for name, content in state.items():
            (folder / name).write_bytes(content)
        outcome = execute(child, folder, ["draw-report"], True, False, Handed())
        files = {path.relative_to(folder / "out").as_posix(): path.read_bytes() for path in _stamps(folder / "out")}
    if "report.html" not in files:
        raise outcome.failure()
    for error in outcome.errors:
        warn(error)
    return files


def _stamps(folder: Path) -> dict[Path, tuple[int, int]]:
    """Tells each output from the one that it replaces."""
    stamps = {}
    for parent, subfolders, names in os.walk(folder):
        if Path(parent) == folder:
            subfolders[:] = [name for name in subfolders if name.startswith(("figures", "systems", "new-"))]
        for path in (Path(parent, name) for name in names if name.endswith(_OUTPUTS) and not name.startswith(".")):
            try:
                status = path.stat()
            except OSError:
                continue
            stamps[path] = (status.st_ino, status.st_mtime_ns)
    return stamps
