"""Checks, explains and mends any polygon, exactly.

>>> import shapely, weakly
>>> bow_tie = shapely.Polygon([(0, 0), (4, 4), (4, 0), (0, 4)])
>>> weakly.check(bow_tie)
'not-weakly-simple'
>>> weakly.make_valid(bow_tie).area
8.0

The calls on `shapes` take any of these, and answer in kind:

- a shapely geometry, WKB, WKT, hex WKB or `None`, or a list, array or masked array of them;
- GeoJSON as a dict or as text, or any object with `__geo_interface__`, alone or in those;
- a GeoSeries, a GeoDataFrame, or a pandas Series of any of the above;
- an Arrow array or a Polars Series of WKB or text;
- a ring, as pairs or as an array of shape `(n, 2)` or `(n, 1, 2)`, also with Z; or a list of rings, each of which is one shape.

They release the GIL, can be interrupted between two shapes, and share two keywords. `threads` is the most threads to use,
by default one for each core. With `on_error="ignore"`, a bad shape raises no `Error`: its verdict is `"error"`, it is
neither valid nor weakly simple, and it comes back from a repair as it was.
"""

from ._errors import Error
from ._errors import Warning as Warning
from ._files import FileSummary, make_valid_file
from ._layers import Misfit, check_coverage, make_coverage
from ._native import VERSION
from ._notes import Note, lint
from ._repairs import make_valid, nudge, perturb, split
from ._reports import Piece, Report, check_walks, explain
from ._verdicts import check, is_valid, is_valid_reason, is_weakly_simple

__version__ = VERSION
# Without `Warning`, since a star import would hide the built-in one.
__all__ = [
    "Error",
    "FileSummary",
    "Misfit",
    "Note",
    "Piece",
    "Report",
    "check",
    "check_coverage",
    "check_walks",
    "explain",
    "is_valid",
    "is_valid_reason",
    "is_weakly_simple",
    "lint",
    "make_coverage",
    "make_valid",
    "make_valid_file",
    "nudge",
    "perturb",
    "split",
]
