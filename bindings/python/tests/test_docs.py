"""The examples in the docstrings and in the manual give what they show."""

import doctest
import importlib
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import prefixcode

PACKAGE = Path(__file__).parent.parent


def documented() -> list[Any]:
    found: list[Any] = [prefixcode]
    for name in ["prefixcode", "prefixcode.numcodecs", "prefixcode.zarr"]:
        module = importlib.import_module(name)
        for public in (getattr(module, it) for it in module.__all__):
            if callable(public):
                found.append(public)
            if isinstance(public, type):
                found += [getattr(public, it) for it in vars(public) if not it.startswith("_")]
    return [it for it in found if not isinstance(it, str | bool)]


def run_examples(text: str) -> int:
    """Run the examples in `text`, and give their number."""
    names = {"np": np, "prefixcode": prefixcode}
    examples = doctest.DocTestParser().get_doctest(text, names, text[:40], None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.failed == 0
    return outcome.attempted


def test_docstrings() -> None:
    assert sum(run_examples(it.__doc__ or "") for it in documented()) > 40


def test_everything_compiled_has_a_docstring() -> None:
    compiled = [it for it in documented() if "Codec" not in repr(it)]
    assert [it for it in compiled if not it.__doc__] == []


@pytest.mark.parametrize("page", [PACKAGE / "README.md", PACKAGE / "../../docs/python.md"])
def test_pages(page: Path) -> None:
    if not page.exists():
        pytest.skip("the source distribution has no manual")
    # A blank line ends each example's output, so that the fence is not taken for a part of it.
    assert run_examples(page.read_text(encoding="utf-8").replace("\n```", "\n\n```")) > 0
