"""What a type checker learns of each kind of input. The decorators change nothing at run time.

Inputs are told apart by their members, as a class of a library without types would match everything.
"""

# The first overload that fits is meant, though a str is a sequence too.
# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Concatenate, Generic, Literal, ParamSpec, Protocol, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from pandas import Series
    from shapely.geometry.base import BaseGeometry


class _Geometry(Protocol):
    @property
    def wkb_hex(self) -> str: ...


class _Pandas(Protocol):
    @property
    def iloc(self) -> Any: ...


class _GeoInterface(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


_Bytes = bytes | bytearray | memoryview
_One = _Geometry | _Bytes | str | None
_Many = Sequence[_One | Mapping[str, Any]] | Iterator[_One | Mapping[str, Any]] | NDArray[np.object_] | NDArray[np.str_]
_Pairs = Sequence[tuple[float, ...]]

_Options = ParamSpec("_Options")
_Table = TypeVar("_Table", bound=_Pandas)
_Array = TypeVar("_Array", bound=NDArray[np.object_] | NDArray[np.str_])
_Answer_co = TypeVar("_Answer_co", covariant=True)
_Element_co = TypeVar("_Element_co", bound=np.generic, covariant=True)


class Question(Protocol[_Options, _Answer_co, _Element_co]):
    """A call that gives an answer for each shape."""

    @overload
    def __call__(self, shapes: _Pandas, *args: _Options.args, **kwargs: _Options.kwargs) -> Series[Any]: ...
    @overload
    def __call__(self, shapes: _One, *args: _Options.args, **kwargs: _Options.kwargs) -> _Answer_co: ...
    @overload
    def __call__(self, shapes: _Many, *args: _Options.args, **kwargs: _Options.kwargs) -> NDArray[_Element_co]: ...
    @overload
    def __call__(self, shapes: _Pairs, *args: _Options.args, **kwargs: _Options.kwargs) -> _Answer_co: ...
    @overload
    def __call__(self, shapes: Any, *args: _Options.args, **kwargs: _Options.kwargs) -> Any: ...


class Mending(Protocol[_Options]):
    """A call that gives the shapes back, and with `report=True` their records too."""

    @overload
    def __call__(
        self, shapes: _Table, *args: Any, report: Literal[True], **kwargs: Any
    ) -> tuple[_Table, Series[Any]]: ...
    @overload
    def __call__(self, shapes: Any, *args: Any, report: Literal[True], **kwargs: Any) -> tuple[Any, Any]: ...
    @overload
    def __call__(self, shapes: Any, *args: Any, report: bool, **kwargs: Any) -> Any: ...
    @overload
    def __call__(self, shapes: _Table, *args: _Options.args, **kwargs: _Options.kwargs) -> _Table: ...
    @overload
    def __call__(self, shapes: _Geometry, *args: _Options.args, **kwargs: _Options.kwargs) -> BaseGeometry: ...
    @overload
    def __call__(self, shapes: str, *args: _Options.args, **kwargs: _Options.kwargs) -> str: ...
    @overload
    def __call__(self, shapes: bytes, *args: _Options.args, **kwargs: _Options.kwargs) -> bytes: ...
    @overload
    def __call__(self, shapes: None, *args: _Options.args, **kwargs: _Options.kwargs) -> None: ...
    @overload
    def __call__(self, shapes: _Array, *args: _Options.args, **kwargs: _Options.kwargs) -> _Array: ...
    @overload
    def __call__(self, shapes: _Many, *args: _Options.args, **kwargs: _Options.kwargs) -> NDArray[np.object_]: ...
    @overload
    def __call__(
        self, shapes: Mapping[str, Any] | _GeoInterface, *args: _Options.args, **kwargs: _Options.kwargs
    ) -> dict[str, Any]: ...
    @overload
    def __call__(self, shapes: Any, *args: _Options.args, **kwargs: _Options.kwargs) -> Any: ...


class Asking(Generic[_Answer_co, _Element_co]):
    """Its parameters are the answer for one shape, and the element of an array of answers."""

    def __call__(self, call: Callable[Concatenate[Any, _Options], Any]) -> Question[_Options, _Answer_co, _Element_co]:
        return call  # type: ignore[return-value]


def mending(call: Callable[Concatenate[Any, _Options], Any]) -> Mending[_Options]:
    return call  # type: ignore[return-value]
