"""Tables, and the NumPy archives that hand them to the command. docs/architecture.md has their layout."""

from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._labels import Labels, index_of, series_of, text_of, tidy, unused

Arrays = dict[str, list[str] | NDArray[Any]]


def as_pandas(value: Any) -> Any:
    """A table of Polars or Arrow as a DataFrame, and a column as an array, since it has no ids."""
    library = type(value).__module__.partition(".")[0]
    if library == "pyarrow" and hasattr(value, "to_pandas"):
        converted = value.to_pandas(integer_object_nulls=True)
        return converted.array if isinstance(converted, pd.Series) else converted
    if library != "polars":
        return value

    # The conversion that Polars has would need pyarrow.
    if not hasattr(value, "to_list"):
        frame = value.collect() if hasattr(value, "collect") else value
        return pd.DataFrame({name: as_pandas(frame[name]) for name in frame.columns})
    if type(getattr(value, "dtype", None)).__name__ == "Enum":
        return pd.Categorical(value.to_list(), value.dtype.categories.to_list(), ordered=True)
    numbers = value.to_numpy()
    is_exact = numbers.ndim == 1 and numbers.dtype.kind in "iuf" and not np.isnan(numbers).any()
    return numbers if is_exact else series_of(value.to_list()).array


class Column:
    """A column or an index. Numbers go as they are, and all else as a code for each cell and a text for each code."""

    def __init__(self, values: pd.Series | pd.Index) -> None:
        self.values = values
        self.has_lists = False
        kind, is_narrow = values.dtype.kind, getattr(values.dtype, "itemsize", 8) == 4
        self.are_numbers = kind == "f" or (kind == "i" and not values.hasnans)
        self._number_type = "<i8" if kind == "i" else "<f4" if is_narrow else "<f8"

    @cached_property
    def coded(self) -> tuple[NDArray[Any], Labels]:
        """A code for each cell, or -1 if it is missing, and the value of each code."""
        values = self.values
        try:
            if isinstance(values, pd.Index) and values.is_unique and not values.to_flat_index().hasnans:
                codes, distinct = np.arange(len(values)), values
            else:
                codes, found = pd.factorize(values.to_numpy() if values.dtype == object else values)
                distinct = index_of(found.tolist())
        except TypeError:
            codes, distinct, self.has_lists = np.zeros(len(values), int), pd.Index(["(several values)"]), True
        is_real = values.dtype.kind == "f"
        return codes, Labels(distinct, list(map(text_of, distinct.to_numpy(self._number_type))) if is_real else None)

    @property
    def labels(self) -> Labels:
        return self.coded[1]

    def arrays(self, name: str, keeps_empty: bool) -> Arrays:
        if self.are_numbers:
            missing = {"na_value": np.nan} if self.values.hasnans else {}
            return {name: self.values.to_numpy(self._number_type, **missing)}
        codes, labels = self.coded
        texts = labels.texts
        if not keeps_empty and "(empty)" in texts:
            texts = [text.replace("(empty)", "") for text in texts]
        arrays: Arrays = {name: codes.astype("<i4"), f"{name}_texts": texts}
        if getattr(self.values.dtype, "ordered", False):
            own = dict(zip(labels.items, texts))
            arrays[f"{name}_order"] = [own[item] for item in self.values.dtype.categories if item in own]
        return arrays


class Table:
    """Some levels of a frame's index, then its columns but those of geometries, and any arrays that go with them."""

    def __init__(self, frame: pd.DataFrame, levels: list[pd.Index], arrays: Arrays | None = None) -> None:
        self.rows, self._arrays, self.is_graph = frame.index, arrays or {}, arrays is not None
        own = [(name, values) for name, values in frame.items() if values.dtype.name != "geometry"]

        # A name has no double quote, which would end it in a flag or a message.
        taken: set[str] = set()
        names = [unused(tidy(text_of(name)).replace('"', "”"), taken) for name, _ in own]
        self.labels = Labels(index_of(name for name, _ in own), names)
        self.names = ["" if one.name is None else unused(tidy(text_of(one.name)), taken) for one in levels] + names
        self.columns = [*map(Column, levels), *(Column(values) for _, values in own)]

    def row_at(self, line: int) -> str:
        """The command counts rows as the lines of a file, below a header."""
        return f"row {self.rows.take([line - 2]).tolist()[0]!r}" if line > 1 else "header"

    def write(self, path: Path, keeps_empty: bool) -> None:
        """With keeps_empty, an empty text is an id or a class like any other."""
        arrays: Arrays = {"rows": np.array([len(self.rows)], "<i4"), "columns": self.names, **self._arrays}
        for number, column in enumerate(self.columns):
            arrays.update(column.arrays(f"column_{number}", keeps_empty))
        texts = {name: "\0".join([*array, ""]).encode() for name, array in arrays.items() if isinstance(array, list)}
        arrays.update({name: np.frombuffer(packed, np.uint8) for name, packed in texts.items()})
        np.savez(path, cmfpt_hand_over=np.array([2], "<i4"), **arrays)


def levels_of(frame: pd.DataFrame, with_row_numbers: bool) -> list[pd.Index]:
    """The levels of the index, but for any that is a column too. Row numbers are one nameless level of integers."""
    if not with_row_numbers and frame.index.names == [None] and frame.index.dtype.kind in "iu":
        return []
    levels = map(frame.index.get_level_values, range(frame.index.nlevels))
    return [level for level in levels if not np.array_equal(level, frame.get(level.name, ()))]
