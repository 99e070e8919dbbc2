"""From dicts of GeoJSON to text, and back. Only the members about geometry make the trip, as the others may hold anything."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

Members = dict[str, Any]

_NESTING = ("geometry", "geometries")
_REWRITTEN = ("type", "coordinates", "bbox", *_NESTING)
# A little past the parser's own limit.
_MAX_DEPTH = 70


def as_dict(value: Any) -> Members | None:
    """A dict stays itself. `None` if the value is not meant as GeoJSON."""
    members = value if isinstance(value, dict) else getattr(value, "__geo_interface__", value)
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


def _geometric(value: Any, depth: int) -> Any:
    if depth > _MAX_DEPTH:
        raise RecursionError
    if (members := as_dict(value)) is None:
        return None if value is None else {}
    kept = {key: members[key] for key in (*_REWRITTEN, "crs") if members.get(key) is not None}
    if "geometry" in members:
        kept["geometry"] = _geometric(members["geometry"], depth + 1)
    if isinstance(kept.get("geometries"), Iterable):
        kept["geometries"] = [_geometric(member, depth + 1) for member in kept["geometries"]]
    return kept


def decode(text: str, old: Members) -> Members:
    """A copy of `old` with the geometry in the text. It shares its other members' values with `old`."""
    return _merged(json.loads(text, parse_int=float), old)


def _merged(new: Members, old: Members) -> Members:
    """The parser has limited how deep they nest."""
    merged = {key: value for key, value in old.items() if key in new or key not in _REWRITTEN or value is None}
    merged.update({key: _spelt_as(new[key], old.get(key)) for key in _REWRITTEN if key in new})
    if new.get("geometry") and (inner := as_dict(old.get("geometry"))):
        merged["geometry"] = _merged(new["geometry"], inner)
    if new.get("geometries") and len(new["geometries"]) == len(old.get("geometries", ())):
        parts = [_merged(it, as_dict(was) or {}) for it, was in zip(new["geometries"], old["geometries"], strict=True)]
        merged["geometries"] = tuple(parts) if isinstance(old["geometries"], tuple) else parts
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
    if not isinstance(bbox, list | tuple) or len(bbox) not in (4, 6) or bbox[0] > bbox[len(bbox) // 2]:
        return bbox
    new, half, pending = list(bbox), len(bbox) // 2, list[Any](shapes)
    while pending:
        value = pending.pop()
        if isinstance(value, dict):
            pending += [value[key] for key in ("coordinates", *_NESTING) if value.get(key)]
        elif value and isinstance(value[0], float):
            # No repair takes Z out of its old range.
            for axis in (0, 1):
                new[axis], new[half + axis] = min(new[axis], value[axis]), max(new[half + axis], value[axis])
        else:
            pending += value
    return tuple(new) if isinstance(bbox, tuple) else new
