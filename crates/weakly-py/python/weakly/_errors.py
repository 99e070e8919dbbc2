"""The package's exception and its warning."""

from collections.abc import Hashable


class Error(ValueError):
    """A shape could not be read, judged or mended.

    Attributes:
        index: The shape's position among those given, as a tuple if their array has several dimensions. `None` if only
            one was given.
    """

    __module__ = "weakly"

    def __init__(self, message: str, index: Hashable = None) -> None:
        super().__init__(message)
        self.index = index


class Warning(UserWarning):
    """Shapes vanished in a repair, were moved off a shared border or seem to cross the antimeridian, or a file had faults.

    It comes at most once a call.
    """

    __module__ = "weakly"
