"""The marker knows each lesson's stubs, and runs a real lesson up to its answers."""

import nbformat
import pytest

from freetrans_nb.marking.files import Entry
from freetrans_nb.marking.notebook import read_notebook
from tests.support.answers import answered, stubs
from tests.support.handed_in import lay_out, mark
from tests.support.lessons import NOTEBOOKS

WITH_THE_LESSONS_WEIGHTS = """
def trace_term(B, u, h):
    def second(e):
        return (np.roll(u, e, (0, 1)) - 2 * u + np.roll(u, np.negative(e), (0, 1)))[1:-1, 1:-1]

    return sum(w * second(e) for e, w in weights(B).items()) / h**2
"""


def read(book):
    return read_notebook(Entry("a.ipynb", ("a.ipynb",), nbformat.writes(book).encode))


@pytest.mark.parametrize("name", [name for name, book in NOTEBOOKS.items() if stubs(book)])
def test_only_a_lesson_with_no_attempt_is_spared_its_run(name):
    book, lesson = NOTEBOOKS[name], int(name[:2])
    assert read(book).lessons == {lesson}, "Delete the exercises that belong to another lesson."
    assert read(book).is_untouched()
    assert read(answered(book)).attempts(lesson) == len(stubs(book))
    assert not read(answered(book)).is_untouched()


def test_answers_may_use_all_that_the_lesson_defines_even_in_hidden_cells(tmp_path):
    """`second` and `u` come from hidden cells, and `weights` from an open one."""
    answer = (
        "def second_difference(u, h):\n    return np.convolve(u, second[1, :3], 'valid') / h**2"
    )
    book = answered(NOTEBOOKS["02_monotonicity.ipynb"], {"second_difference": answer})
    tried = (
        WITH_THE_LESSONS_WEIGHTS + 'trace_term(np.eye(2), u, 1)\ncheck("trace_term", trace_term)'
    )
    book.cells.append(nbformat.v4.new_code_cell(tried))
    folder = lay_out(tmp_path / "ada", {"2.ipynb": nbformat.writes(book).encode()})
    row = mark(folder, tmp_path / "marks.csv")["ada"]
    assert row["2.1"] == row["2.2"] == "correct"
