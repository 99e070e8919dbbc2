"""Errors, reports, threads and the command."""

import _thread
import builtins
import pickle
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import shapely

import weakly


def test_a_bad_shape_is_named_or_passed_over(shapes):
    wkb = [shapes[2].wkb, b"\x01\x03", b""]
    with pytest.raises(weakly.Error, match=r"shape \(0, 1\): byte") as caught:
        weakly.make_valid([wkb])
    assert pickle.loads(pickle.dumps(caught.value)).index == (0, 1)
    assert weakly.check(wkb, on_error="ignore").tolist()[1:] == ["error", "error"]
    assert not weakly.is_valid(wkb, on_error="ignore").any()
    assert weakly.make_valid(wkb, on_error="ignore").tolist()[1:] == wkb[1:]
    assert weakly.split(shapes[2], on_error="ignore") is shapes[2]
    with pytest.raises(weakly.Error, match="max_cuts raises it"):
        weakly.make_valid(shapes[2], max_cuts=1)


@pytest.mark.parametrize(
    "option", [{"fill": "odd"}, {"grid": 0}, {"grid": "f16"}, {"snap": -1}, {"threads": 0}, {"on_error": "warn"}]
)
def test_a_wrong_option_is_named(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        weakly.make_valid([], **option)


def test_a_wrong_grid_names_the_right_ones():
    with pytest.raises(ValueError, match='grid must be a number above 0, or f32, not "f16"'):
        weakly.make_valid(None, grid="f16")


def test_options_take_any_kind_of_number(shapes):
    usual = weakly.make_valid(shapes[2], grid=0.5, snap=0.0, keyholes=True)
    assert weakly.make_valid(shapes[2], grid=np.float32(0.5), snap=0, keyholes=np.True_, max_cuts=1e8) == usual
    with pytest.raises(ValueError, match=r"max_cuts must be a whole number, 0 or more, not 1\.5"):
        weakly.make_valid(shapes[2], max_cuts=1.5)
    assert weakly.make_valid(shapes[2], grid=np.array(0.5), snap=0, keyholes=True) == usual
    with pytest.raises(TypeError, match="snap"):
        weakly.make_valid(shapes[2], snap=[1])


@pytest.mark.parametrize(
    "wrong", [3.5, {}, [{}], {1}, [None, 1], np.array([b"a"]), np.ma.array([(0, 1)], mask=[(0, 1)])]
)
def test_a_wrong_type_is_refused(wrong):
    with pytest.raises(TypeError):
        weakly.check(wrong)


def test_reports_draw_themselves_and_keep_text_as_text(shapes):
    spike, bow_tie = map(weakly.explain, shapes[1:3])
    assert (spike.kind, spike.pieces, bow_tie.witness) == (None, (), None)
    assert sorted(spike.witness[(4, 4), (7, 7)]) == [(0, 2), (0, 3)]
    assert "&lt;b&gt;" in bow_tie.svg("<b>") and weakly.explain(None)._repr_svg_() is None
    assert pickle.loads(pickle.dumps(bow_tie))._repr_svg_() == bow_tie.svg()


def test_walks_may_be_open_or_one_sided():
    band = {"v": ["a", "-a"]}
    assert weakly.check_walks(band, [["a", "a"]]).kind == "wound-too-often"
    assert len(weakly.check_walks(band, [["a", "a"]], twisted={"a"}).witness["a"]) == 2
    assert weakly.check_walks(band, [{"edges": ["a", "a"], "closed": False}]).verdict == "weakly-simple"
    with pytest.raises(weakly.Error, match=r"^(?!line).*`c`"):
        weakly.check_walks(band, [["c"]])


def test_walks_may_be_joined():
    star = {"o": ["a", "b", "c"], "x": ["-a"], "y": ["-b"], "z": ["-c"]}
    legs = [{"edges": [edge], "closed": False, "joins": (name, None)} for name in ("p", 7) for edge in "abc"]
    verdicts = [weakly.check_walks(star, legs[:count]).verdict for count in (3, 5, 6)]
    assert verdicts == ["simple", "weakly-simple", "not-weakly-simple"]
    with pytest.raises(weakly.Error, match="walk 0 starts at node o and walk 1 ends at node y"):
        weakly.check_walks(star, [legs[0], {**legs[1], "joins": [None, "p"]}])
    with pytest.raises(weakly.Error, match=r"^walk 0 is closed"):
        weakly.check_walks(star, [{"edges": ["a", "-a"], "joins": ["p", None]}])


@pytest.mark.parametrize("threads", [1, 2])
def test_another_thread_runs_and_can_interrupt(threads):
    # Hours of work, if it were not interrupted. The timer can only fire while the GIL is released.
    scribble = shapely.Polygon(np.random.default_rng(1).random((300, 2)))
    many = weakly._kinds.unpack([scribble] * 100_000).batch
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        weakly._native.mend(many, threads, weakly._native.Repair.make_valid(), False, False)


def test_a_panic_is_an_error_of_its_shape(shapes):
    batch = weakly._kinds.unpack(shapes).batch
    batch.ring_starts[1] = 10**9
    codes, failures = weakly._native.check(batch, None)
    assert [index for index, message in failures if "this is a bug" in message] == [0, 1] and codes[2] == 3


def test_only_numpy_is_imported():
    program = "import sys, weakly; weakly.check([[(0, 0)]]); weakly.check([None, 'POINT (0 0)']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "numpy" in loaded and not {"shapely", "pandas", "pyarrow"} & set(loaded)


def test_the_command_is_installed(shapes):
    done = subprocess.run(
        [Path(sys.executable).with_name("weakly"), "check"],
        input=shapes[2].wkt,
        capture_output=True,
        text=True,
        check=False,
    )
    assert (done.returncode, "two edges cross" in done.stdout) == (1, True)


def test_a_star_import_hides_no_built_in_name():
    assert not set(weakly.__all__) & set(dir(builtins))
