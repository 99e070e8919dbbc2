"""From dicts of GeoJSON to text, and back. Only the members about geometry make the trip, as the others may hold anything."""

import json
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

from .base import is_missing, type_name

Members = dict[str, Any]

_CONTENT_KEYS = {"feature": "geometry", "geometrycollection": "geometries"}
# A little past the parser's own limit.
_MAX_DEPTH = 70


def as_dict(value: Any) -> Members | None:
    """A dict stays itself. `None` if the value is not meant as GeoJSON."""
    if isinstance(value, dict) and "type" in value:
        return value
    members = getattr(value, "__geo_interface__", value)
    if not (isinstance(members, Mapping) and ("type" in members or "geometry" in members)):
        return None
    return members if isinstance(members, dict) else dict(members)


def is_collection(members: Members) -> bool:
    return members.get("type") == "FeatureCollection" and isinstance(members.get("features"), list | tuple)


def crs_name(members: Members) -> str:
    """From a `crs` member of the 2008 specification."""
    try:
        return str(members["crs"]["properties"]["name"])
    except (KeyError, TypeError):
        return ""


def encode(members: Members) -> bytes:
    try:
        return _ENCODER.encode(_geometric(members, 0)).encode()
    except RecursionError:
        # The parser refuses this for its depth, as one bad shape, where the exception would end the whole call.
        return b'{"type":"Feature","properties":' + b"[" * _MAX_DEPTH


def _plain(value: Any) -> Any:
    """For what is not JSON. The parser takes a number in quotes, such as a `Decimal`, and refuses other text."""
    if hasattr(value, "tolist") and type(plain := value.tolist()) is not type(value):
        return plain
    return dict(value) if isinstance(value, Mapping) else list(value) if isinstance(value, Iterable) else str(value)


_ENCODER = json.JSONEncoder(separators=(",", ":"), default=_plain, check_circular=False, skipkeys=True)


def _content_key(members: Members) -> str:
    """The parser takes a type in any letter case, and an object without one as a feature."""
    return _CONTENT_KEYS.get(str(members.get("type", "feature")).lower(), "coordinates")


def _geometric(value: Any, depth: int) -> Any:
    if depth > _MAX_DEPTH:
        raise RecursionError
    if (members := as_dict(value)) is None:
        # The parser then says what it found.
        return None if is_missing(value) else {"type": type_name(value)}
    key = _content_key(members)
    kept = {name: members[name] for name in ("type", key, "bbox", "crs") if name in members}
    if key == "geometry" and key in kept:
        kept[key] = _geometric(kept[key], depth + 1)
    elif key == "geometries" and isinstance(kept.get(key), Iterable):
        kept[key] = [_geometric(member, depth + 1) for member in kept[key]]
    return kept


def decode(text: str, old: Members) -> Members:
    """A copy of `old` with the geometry in the text. It shares its other members' values with `old`."""
    return _merged(json.loads(text, parse_int=float), old)


def _merged(new: Members, old: Members) -> Members:
    """The parser has limited how deep they nest."""
    key, old_key = _content_key(new), _content_key(old)
    content, was = new[key], old[old_key]
    if key == "geometry":
        content = _merged(content, as_dict(was) or {})
    elif key == old_key == "geometries" and len(content) == len(was):
        content = [_merged(member, as_dict(other) or {}) for member, other in zip(content, was, strict=True)]
    merged = {name: value for name, value in old.items() if name in new or name not in ("bbox", old_key)}
    merged[key] = _spelt_as(content, was)
    if "type" in new:
        merged["type"] = new["type"]
    if "bbox" in new and old.get("bbox") is not None:
        merged["bbox"] = _spelt_as(new["bbox"], old["bbox"])
    return merged


def _spelt_as(new: Any, old: Any) -> Any:
    """With tuples on the levels where the old value had them. Levels count from the numbers, as a polygon may gain one."""
    levels: list[type] = []
    while isinstance(old, list | tuple):
        levels.insert(0, tuple if isinstance(old, tuple) else list)
        old = next((item for item in old if not isinstance(item, list | tuple) or item), None)

    def spelt(value: Any) -> tuple[Any, int]:
        level = 0
        if not value or isinstance(value[0], list):
            pairs = [spelt(item) for item in value]
            value, level = [item for item, _ in pairs], 1 + max((inner for _, inner in pairs), default=0)
        return levels[min(level, len(levels) - 1)](value), level

    return spelt(new)[0] if tuple in levels and isinstance(new, list) else new


def widened(bbox: Any, shapes: list[Members]) -> Any:
    """A collection's `bbox`, grown to hold these features. One that is malformed or crosses the antimeridian stays."""
    if not isinstance(bbox, list | tuple) or len(bbox) not in (4, 6):
        return bbox
    if not all(isinstance(value, Real) for value in bbox) or bbox[0] > bbox[len(bbox) // 2]:
        return bbox
    new, half, pending = list(bbox), len(bbox) // 2, list[Any](shapes)
    while pending:
        value = pending.pop()
        if isinstance(value, dict):
            pending.append(value.get(_content_key(value)) or [])
        elif value and isinstance(value[0], float):
            # No repair takes Z out of its old range.
            for axis in (0, 1):
                new[axis], new[half + axis] = min(new[axis], value[axis]), max(new[half + axis], value[axis])
        else:
            pending += value
    return tuple(new) if isinstance(bbox, tuple) else new
