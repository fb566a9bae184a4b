"""The command knows ids and classes as text. This gives each of the caller's values a text, and finds it again."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import repeat
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._errors import InputError

# What the command would trim, or take for the apostrophe that guards a formula.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\xa0\ud800-\udfff]")
_GUARD = re.compile(r"^'(?='*[=+@-])")
_ALTERED = re.compile(r"[^\x20-\x7e\n]|\n[ '\n]| \n")


def text_of(value: Any) -> str:
    """The same under every version of NumPy, and the same for numbers that are equal."""
    if isinstance(value, tuple):
        return "(" + ", ".join(map(text_of, value)) + ")"
    if isinstance(value, (float, np.floating)) and float(value).is_integer() and abs(float(value)) < 1e18:
        return str(int(value))
    return str(value)


def tidy(text: str) -> str:
    """A form of the text that the command leaves as it is."""
    return _GUARD.sub("’", _CONTROL.sub(" ", unicodedata.normalize("NFC", text)).strip()) or "(empty)"


def unguarded(field: str) -> str:
    """A field of a CSV file, less the apostrophe that keeps a spreadsheet from running it."""
    return _GUARD.sub("", field) if field.startswith("'") else field


def index_of(values: Iterable[Any]) -> pd.Index:
    """An index that changes no value's type, as pandas would in making 1 a float beside 1.5."""
    if isinstance(values, pd.Index):
        return values
    if isinstance(values, range):
        return pd.RangeIndex(values)
    items = values.tolist() if isinstance(values, (np.ndarray, pd.Series)) else list(values)
    kinds = set(map(type, items))
    if kinds == {tuple} and len(set(map(len, items))) == 1 and len(items[0]) > 1:
        return pd.MultiIndex.from_tuples(items)
    if kinds == {int} and -(2**63) <= min(items) and max(items) < 2**63:
        return pd.Index(np.array(items, np.int64))
    return pd.Index(items, dtype=None if len(kinds) == 1 else object, tupleize_cols=False)


def factorise(series: pd.Series) -> tuple[NDArray[np.int64], list[Any]]:
    """A code for each cell, or -1 if it is missing, and the value of each code."""
    codes, distinct = pd.factorize(series.to_numpy() if series.dtype == object else series)
    return codes, distinct.tolist()


def describe(values: Iterable[Any]) -> str:
    """The first few values, with their type."""
    few = [value for value, _ in zip(values, range(3))]
    shown = ", ".join(repr(value) if isinstance(value, str) else text_of(value) for value in few)
    return f"{shown} ({type(few[0]).__name__})" if few else "none"


class Labels:
    """Distinct values, each with a text of its own."""

    def __init__(self, values: pd.Index, *, for_flags: bool = False) -> None:
        """With for_flags no text has a double quote, which in a list of names would end its item."""
        self.values = values
        self.items: list[Any] = values.tolist()
        self.texts = _texts(self.items, values.dtype.kind in "iu" and not values.hasnans, for_flags)

    def positions(self, others: pd.Index) -> NDArray[np.int64]:
        """Where each of the others is among the values, by Python's equality, or -1."""
        items = others.tolist()
        if items == self.items:
            return np.arange(len(items), dtype=np.int64)
        place = dict(zip(self.items, range(len(self.items))))
        return np.fromiter(map(place.get, items, repeat(-1)), np.int64, len(items))

    def join(self, others: pd.Index, what: str) -> list[str]:
        """The texts of another table's ids. One that is no node gets a text that no node has."""
        places = self.positions(others)
        if places.min(initial=0) >= 0:
            return list(map(self.texts.__getitem__, places.tolist()))

        strangers = others[places < 0].tolist()
        unmatched = np.ones(len(self.items), dtype=bool)
        unmatched[places[places >= 0]] = False
        lacking = {self.texts[node]: self.items[node] for node in np.flatnonzero(unmatched)}
        twins = [value for value in strangers if tidy(text_of(value)) in lacking]
        if twins:
            nodes = (lacking[tidy(text_of(value))] for value in twins)
            raise InputError(
                f"The ids of {what} include {describe(twins)}, but the graph has {describe(nodes)}. Ids are joined "
                "by value, so give both the same type and spelling."
            )

        distinct = list(dict.fromkeys(strangers))
        spare = dict(zip(distinct, _made_distinct([tidy(text_of(value)) for value in distinct], set(self.texts))))
        return [self.texts[at] if at >= 0 else spare[value] for at, value in zip(places.tolist(), others.tolist())]

    def restore(self, texts: list[str]) -> pd.Index:
        """The values behind the texts. A text of the command's own stays text, or is a number among numbers."""
        if texts == self.texts:
            return self.values.copy()
        place = dict(zip(self.texts, range(len(self.texts))))
        places = np.fromiter(map(place.get, texts, repeat(-1)), np.int64, len(texts))
        if places.min(initial=0) >= 0:
            return self.values.take(places)

        unknown = [text for text, at in zip(texts, places.tolist()) if at < 0]
        whole = self.values.dtype.kind in "iu" and all(re.fullmatch(r"0|-?[1-9][0-9]*", text) for text in unknown)
        return index_of(
            self.items[at] if at >= 0 else int(text) if whole else text for text, at in zip(texts, places.tolist())
        )


def _texts(items: list[Any], are_integers: bool, for_flags: bool) -> list[str]:
    if are_integers:
        return list(map(str, items))
    kinds = set(map(type, items))
    texts = items if kinds == {str} else list(map(text_of, items))
    if for_flags:
        texts = [text.replace('"', "”") for text in texts]

    # One search of all the texts spares most graphs a pass over each.
    lines = "\n".join(["", *texts, ""])
    if _ALTERED.search(lines) or lines.count("\n") != len(texts) + 1:
        texts = list(map(tidy, texts))
    return texts if len(set(texts)) == len(texts) else _made_distinct(texts, set())


def _made_distinct(texts: list[str], taken: set[str]) -> list[str]:
    """Numbers the second and later uses of a text, as where 1 and "1" are different nodes."""
    wanted = set(texts)
    distinct = []
    for text in texts:
        chosen, number = text, 1
        while chosen in taken or (number > 1 and chosen in wanted):
            number += 1
            chosen = f"{text} ({number})"
        taken.add(chosen)
        distinct.append(chosen)
    return distinct
