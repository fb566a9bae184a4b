"""Writes the NumPy archives that hand graphs and tables to the command. docs/architecture.md has their layout."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._labels import Labels, factorise, text_of, tidy

Column = list[str] | NDArray[Any]


def write_arrays(path: Path, arrays: Mapping[str, Column]) -> None:
    packed = {name: _packed(array) if isinstance(array, list) else array for name, array in arrays.items()}
    np.savez(path, cmfpt_hand_over=np.array([1], "<i4"), **packed)


def write_table(path: Path, columns: Mapping[str, Column]) -> None:
    numbered = {f"column_{number}": column for number, column in enumerate(columns.values())}
    write_arrays(path, {"columns": list(columns), **numbered})


def cells_of(series: pd.Series) -> Column:
    """Numbers as they are and all else as text, with a missing value as an empty cell."""
    if series.dtype.kind == "f":
        return np.asarray(series.to_numpy("<f8", na_value=np.nan))
    if series.dtype.kind == "i" and not series.hasnans:
        return np.asarray(series.to_numpy("<i8"))
    codes, distinct = factorise(series)
    return spread(["" if isinstance(value, str) and not value else tidy(text_of(value)) for value in distinct], codes)


def spread(texts: list[str], codes: NDArray[Any]) -> list[str]:
    """The text of each code, where -1 is a missing value."""
    return list(map([*texts, ""].__getitem__, codes.tolist()))


def columns_of(frame: pd.DataFrame) -> dict[str, Column]:
    """Every column but those of geometries."""
    frame = without_geometry(frame)
    names = Labels(frame.columns, for_flags=True).texts
    return {name: cells_of(frame.iloc[:, place]) for place, name in enumerate(names)}


def without_geometry(frame: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(frame).loc[:, [dtype.name != "geometry" for dtype in frame.dtypes]]


def _packed(texts: list[str]) -> NDArray[np.uint8]:
    return np.frombuffer("\0".join([*texts, ""]).encode(), np.uint8)
