"""The examples in docstrings and in the manual."""

import doctest
import importlib
from pathlib import Path

import pytest
import shapely

import weakly

PACKAGE = Path(__file__).parents[1]


@pytest.mark.parametrize(
    "name", ["weakly", "weakly._layers", "weakly._notes", "weakly._repairs", "weakly._reports", "weakly._verdicts"]
)
def test_docstrings(name):
    result = doctest.testmod(importlib.import_module(name), extraglobs={"shapely": shapely, "weakly": weakly})
    assert result.attempted and not result.failed


@pytest.mark.parametrize(
    "page", [PACKAGE / "README.md", PACKAGE / "../../docs/python.md", PACKAGE / "../../docs/repair.md"]
)
def test_pages(page):
    result = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed
