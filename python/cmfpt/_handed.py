"""The tables of one call. The command says which of their columns it took, and those hold the caller's values."""

import re
from functools import reduce
from pathlib import Path

import pandas as pd

from ._errors import InputError
from ._labels import Labels, tell_apart
from ._results import Names
from ._tables import Column, Table

_COLUMN = r'(?:column )?"[^"]*"|column \d+'


class Handed:
    def __init__(self) -> None:
        self.tables: dict[str, Table] = {}
        self.names = Names()
        # The ids of weights that number their rows, and the keywords whose values were set beside the classes' index.
        self.row_numbers: pd.Index | None = None
        self.aligned: list[str] = []
        self.joins_by_value = True

    def write(self, folder: Path) -> None:
        columns = (column for table in self.tables.values() for column in table.columns)
        tell_apart([column.labels for column in columns if not column.are_numbers])
        for name, table in self.tables.items():
            table.write(folder / f"{name}.npz", keeps_empty=name in ("graph", "flows", "classes"))

    def worded(self, message: str) -> str:
        """With keywords for the files, and the labels of the rows for their lines."""
        for name, table in self.tables.items():
            if message.startswith(f"{name}.npz, line"):
                message = re.sub(r"\bline (\d+)", lambda line: table.row_at(int(line[1])), message)
            message = message.replace(f"{name}.npz", f"`{name}`")
        return message

    def heed(self, note: str) -> None:
        """Takes a line of the summary, such as: Read classes.npz, ids from column "node", classes from column "x"."""
        name = "graph" if note.startswith("Read the nodes'") else note.removeprefix("Read ").partition(".npz")[0]
        if name not in self.tables.keys() & {"graph", "flows", "classes", "counts"}:
            return
        table, names = self.tables[name], self.names
        keys = _columns(table, note, "ids from ")
        if note.startswith(("Read graph", "Read flows")):
            ends = table.columns[:1] if table.is_graph else _columns(table, note.partition("weights from")[0], "")
            parts = [end.labels for end in ends] or ([] if table.is_graph else [table.columns[0].labels, table.labels])
            if keys:
                # The graph keeps its own ids, though its classes were joined on an attribute.
                names.ids, self.joins_by_value = Labels(parts[0].values, keys[0].labels.texts), False
            elif parts:
                self._join(reduce(lambda one, other: one.joined(other, name), parts), name)
            return

        for key in keys:
            self.check_rows(pd.Index(key.values), name)
            self._join(key.labels, name)
            if self.aligned and key is not table.columns[0]:
                raise InputError(f"To join {self.aligned[0]} to {name}, name the column of ids with id_column.")
        columns = _columns(table, note, "classes from ")
        if names.classes is None and " cut at " not in note and " quantiles at " not in note:
            names.classes = columns[0].labels if columns else table.labels
        if columns and columns[0].has_lists:
            raise InputError("A node's class must be one value. For several, give counts.")

    def check_rows(self, index: pd.Index, keyword: str) -> None:
        """After a sort or a filter, a frame's index and the row numbers of its weights overlap but mean other rows."""
        if self.row_numbers is not None and not index.equals(self.row_numbers):
            size = len(self.row_numbers)
            raise InputError(
                f"The weights number their rows 0 to {size - 1}, but the ids of {keyword} are not exactly those in "
                "order, so the two may mean different rows. If the weights were built from this frame as it is now, "
                f"give node_ids=frame.index. If their numbers are the ids of {keyword}, give node_ids=range({size})."
            )

    def _join(self, ids: Labels, name: str) -> None:
        self.names.ids = self.names.ids or ids
        if self.joins_by_value:
            self.names.ids.joined(ids, name)


def _columns(table: Table, note: str, after: str) -> list[Column]:
    """Those that a note names after some words. It cuts long names short, and numbers the nameless from 1."""
    places = {f'"{name[:60]}{"..." if name[60:] else ""}"': place for place, name in enumerate(table.names)}
    found = (words.removeprefix("column ") for words in re.findall(f"{after}({_COLUMN})", note))
    return [table.columns[int(one) - 1 if one.isdigit() else places[one]] for one in found]
