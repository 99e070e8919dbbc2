"""A whole file."""

import json
import os
import warnings
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native
from ._errors import Error, Warning
from ._repairs import Fill, Grid

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]


@dataclass(frozen=True)
class FileSummary:
    """How many of a file's features met each fate.

    Attributes:
        unchanged: They needed no repair.
        repaired: They were written with a new geometry.
        emptied: Of those repaired, the ones with a polygon or a line of which nothing is left.
        left: They could not be read, mended or stored, and were written as they stood.
        omitted: They could not be read, and the target, which is in another format, lacks them.
        remarks: The notes, warnings and errors that the command prints. Of those on features, only the first are kept.
        records: With `report=True`, for each feature a dict of what was done, as the command's `--json` prints it.
    """

    __module__ = "weakly"

    unchanged: int
    repaired: int
    emptied: int
    left: int
    omitted: int
    remarks: tuple[str, ...] = field(repr=False)
    records: list[dict[str, Any]] = field(repr=False)

    @property
    def is_complete(self) -> bool:
        """Whether every feature is in the target, and is valid."""
        return self.left + self.omitted == 0


def make_valid_file(
    source: Path,
    target: Path,
    *,
    fill: Fill | None = None,
    grid: Grid = None,
    snap: float | None = None,
    keyholes: bool = False,
    orient: Literal["ccw", "cw"] | None = None,
    multi: bool = False,
    antimeridian: bool = False,
    wide: bool = False,
    max_cuts: float | None = None,
    open: bool = False,
    to: str | None = None,
    keep_formulas: bool = False,
    format: str | None = None,
    layer: str | int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal_comma: bool = False,
    points: Literal["xy", "xyz", "rows", "columns"] | None = None,
    geometry_column: str | int | None = None,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    id_column: str | int | None = None,
    max_feature_bytes: float | None = None,
    report: bool = False,
    threads: int | None = None,
) -> FileSummary:
    """Makes every feature of `source` valid and writes `target`, which may be the same file, as `weakly make-valid` does.

    The keywords are that command's flags, with `format` for `--from`. The target appears whole or not at all, also after
    Ctrl-C. A feature that cannot be read or mended does not end the call. It is counted, and named in the one `Warning`,
    which has the command's warnings and errors.

    Raises:
        Error: If the source cannot be read to its end, or if data would be lost.
        OSError: If there is no source, or the target cannot be written.
    """
    options = {name: value for name, value in locals().items() if name not in ("source", "target", "report")}
    source, target = os.fsdecode(source), os.fsdecode(target)
    os.stat(source)
    outcome, refusal = _native.make_valid_file(source, target, report, **options)
    if outcome is None:
        raise Error(refusal or "")
    counts, remarks, unshown, lines = outcome
    summary = FileSummary(*counts, tuple(text for text, _ in remarks), list(map(json.loads, lines.splitlines())))
    grave = [text.removeprefix("warning: ") for text, is_grave in remarks if is_grave]
    if unshown:
        grave.append(f"{unshown} more remarks on features are not shown; report=True gives a record of each feature")
    if not summary.is_complete:
        grave.append(f"{source}: {summary.left} left unrepaired, and {summary.omitted} not written")
    if grave:
        warnings.warn("\n".join(grave), Warning, stacklevel=2)
    return summary
