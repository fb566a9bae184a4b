"""Keywords as the command's flags, and the remedies in its messages as keywords."""

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._labels import text_of

_YES_OR_NO = {"header", "table_header", "degrees"}


def words_of(flags: Mapping[str, Any]) -> list[str]:
    words = []
    for keyword, value in flags.items():
        flag = "--" + keyword.replace("_", "-")
        if isinstance(value, (bool, np.bool_)):
            if keyword in _YES_OR_NO:
                words += [flag, "yes" if value else "no"]
            elif value or keyword == "directed":
                words.append(flag if value else "--undirected")
        elif value is not None:
            text = _value(keyword, value)
            words += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return words


def worded(notice: str) -> str:
    """An error or a warning, which comes as a JSON list of texts and of remedies, each a flag and any value."""
    try:
        parts = json.loads(notice)
    except ValueError:
        return notice
    return "".join(part if isinstance(part, str) else _keyword(*part) for part in parts)


def _keyword(flag: str, value: str | None) -> str:
    keyword = flag.lstrip("-").replace("-", "_")
    return f"`{keyword}`" if value is None else f"{keyword}={json.dumps(value, ensure_ascii=False)}"


def _value(keyword: str, value: Any) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return ",".join(f"{_item(name)}={_joined('+', terms)}" for name, terms in value.items())
    if not _is_several(value):
        return text_of(value)
    if keyword == "size":
        return _joined("x", value)
    if keyword == "rates":
        return ",".join(_joined("/", pair) for pair in value)

    # The command tries each comma of this pair as the place to cut, and knows no quotes there.
    return ",".join(map(text_of if keyword == "polarisation" else _item, value))


def _is_several(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _joined(sign: str, value: Any) -> str:
    return sign.join(map(_item, value)) if _is_several(value) else _item(value)


def _item(value: Any) -> str:
    text = os.fsdecode(value) if isinstance(value, os.PathLike) else text_of(value)
    return f'"{text}"' if "," in text else text
