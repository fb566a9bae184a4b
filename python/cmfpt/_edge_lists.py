"""Finds the columns of a DataFrame of edges. As with files, one that could be read in two ways is refused."""

from collections.abc import Hashable
from typing import Any

import pandas as pd

from ._errors import InputError, warn

_ENDS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("u", "v"),
    ("origin", "destination"),
    ("home", "work"),
    ("focal", "neighbor"),
    ("h_geocode", "w_geocode"),
]
_WEIGHTS = ["weight", "weights", "value", "count", "flow", "s000"]


def is_matrix(frame: pd.DataFrame) -> bool:
    """Whether the rows and the columns have the same labels."""
    if frame.shape[0] != frame.shape[1] or frame.empty or set(frame.index) != set(frame.columns):
        return False
    if frame.columns.tolist() in ([0, 1], [0, 1, 2]):
        raise InputError(
            "This DataFrame could be a matrix or a list of edges. For a matrix give frame.to_numpy(), and for edges "
            "name its columns source, target and weight."
        )
    return True


def edge_columns(
    frame: pd.DataFrame, source: Any, target: Any, weight: Any, keywords: tuple[str, ...]
) -> tuple[Hashable, Hashable, Hashable | None]:
    """The columns of the starts, the ends and the weights. The keywords are the caller's names for the three."""
    columns = frame.columns.tolist()
    listed = ", ".join(map(str, columns[:40]))
    unweighted = isinstance(weight, str) and weight == "none"
    for keyword, name in zip(keywords, [source, target, None if unweighted else weight]):
        if name is not None and name not in columns:
            raise InputError(f"{keyword} is {name!r}, but the edges have the columns {listed}.")

    by_key = {str(name).lower(): name for name in reversed(columns)}
    is_plain = columns == [0, 1, 2]
    rest = [name for name in columns if name != weight and str(name).lower() not in _WEIGHTS]
    pairs = [(by_key[start], by_key[end]) for start, end in _ENDS if start in by_key and end in by_key]
    if source is None or target is None:
        if not pairs and (is_plain or len(rest) == 2):
            pairs = [(rest[0], rest[1])]
        if len(pairs) != 1 or source not in (None, pairs[0][0]) or target not in (None, pairs[0][1]):
            raise InputError(
                f"It is unclear which of the columns {listed} hold the ends of the edges. Name them with "
                f"{keywords[0]} and {keywords[1]}."
            )
        source, target = pairs[0]

    if weight is not None:
        return source, target, None if unweighted else weight
    others = [name for name in columns if name not in (source, target)]
    named = [by_key[key] for key in _WEIGHTS if key in by_key and by_key[key] in others]
    if named or is_plain:
        return source, target, (named or others)[0]
    numeric = [str(name) for name in others if frame[name].dtype.kind in "iuf"]
    if numeric:
        warn(
            f"The edges were taken as unweighted. If one of their columns ({', '.join(numeric[:12])}) holds the "
            f'weights, name it with {keywords[2]}; if none does, give {keywords[2]}="none".'
        )
    return source, target, None
