"""The marker finds each student's notebooks, however they come back."""

import os

import pytest

from freetrans_nb.marking import files
from freetrans_nb.marking.files import Refused, entries
from freetrans_nb.marking.owners import collect
from tests.support.handed_in import answer, lay_out, notebook, zipped

TWO = notebook("# Größe\n" + answer("second_difference"), answer("trace_term"))
FOUR = notebook(answer("euler_step"))
UNTOUCHED = notebook(answer("second_difference", "raise NotImplementedError"))
L2, L4 = "02_monotonicity.ipynb", "04_euler_map.ipynb"
PAIR = {"Ada Li": [2, 4], "Zoë": [2]}


def read(path, layout=None):
    return collect(path, entries(path), {2, 4}, layout)


def found(path, layout=None):
    layout, submissions = read(path, layout)
    return layout, {s.student: sorted(s.lessons) for s in submissions}


def three(pattern, names=("Ada Li", "Zoë")):
    """The files of PAIR, named by a pattern."""
    work = ((0, L2, TWO), (0, L4, FOUR), (1, L2, TWO))
    return {pattern.format(names[k], file, id=1000 + k): content for k, file, content in work}


@pytest.mark.parametrize("as_zip", [False, True])
@pytest.mark.parametrize(
    "pattern",
    [
        "{}/{}",
        "term/homework/{}/freetrans-course/{}",
        "{}_{}",
        "{} - Copy of {}",
        "export/{}_{id}_987654_{}",
        "{}_LATE_{id}_987654_{}",
        "{}_{id}_assignsubmission_file_/{}",
        "{}_{id}_assignsubmission_file_{}",
        "Homework 1_{}_attempt_2026-03-01-12-00-00_{}",
        "Home_work_1_{}_attempt_2026-03-01-12-00-00_{}",
        "{id}-555 - {} - Mar 1, 2026 1200 PM - {}",
        "{id}-555 - {}- 1 March 2026 1200/{}",
    ],
)
def test_a_class_is_found_in_each_layout(tmp_path, pattern, as_zip):
    content = three(pattern, ("Ada Li", "Zoe\u0308"))  # macOS keeps the accent apart
    content |= {"__MACOSX/Ada Li/._" + L2: b"\0", ".ipynb_checkpoints/" + L2: TWO}
    lay_out(tmp_path, {"class.zip": zipped(content)} if as_zip else content)
    assert found(tmp_path / "class.zip" if as_zip else tmp_path) == ("class", PAIR)


def test_students_may_hand_in_archives_or_nothing(tmp_path):
    inner = {
        "Ada Li.zip": zipped({L2: TWO, L4: FOUR}),
        "Zoë/work.zip": zipped({L2: TWO}),
        "Bo/": b"",
    }
    lay_out(tmp_path, {"class.zip": zipped(inner)})
    assert found(tmp_path / "class.zip") == ("class", PAIR | {"Bo": []})


@pytest.mark.parametrize("as_zip", [False, True])
@pytest.mark.parametrize("readable", ["A", "AB"])
def test_whatever_was_handed_in_gets_a_row(tmp_path, readable, as_zip):
    others = ["C.7z", "D.tar.gz", "E.pdf", "F.rar", "G.zip", "H/work.py", "I/2.ipynb"]
    content = {f"{name}.zip": zipped({L2: TWO}) for name in readable} | dict.fromkeys(others, b"?")
    content = {f"export/{name}": data for name, data in content.items()} | {"export/J/": b""}
    lay_out(tmp_path, {"class.zip": zipped(content)} if as_zip else content)
    _, submissions = read(tmp_path / "class.zip" if as_zip else tmp_path)
    assert {s.student: (s.unread, len(s.notes)) for s in submissions} == {
        **dict.fromkeys(readable + "J", (set(), 0)),
        **dict.fromkeys("CDEFGHI", ({2, 4}, 1)),
    }


def test_a_document_is_named_even_if_no_lesson_lacks_a_notebook(tmp_path):
    content = {"Ada_" + L2: TWO, "Ada_" + L4: FOUR, "Bo.7z": b"?", "Cy.pdf": b"?", "w.txt": b"1"}
    _, (ada,) = read(lay_out(tmp_path, content))
    assert [note.split()[0] for note in ada.notes[:2]] == ["Bo.7z", "Cy.pdf"]
    assert ada.notes[-1].endswith("--as class")


@pytest.mark.parametrize(
    ("names", "students"),
    [
        (
            [
                "HW_1_a_li_attempt_2026-03-01-12-00-00_" + L2,
                "HW_1_b_li_attempt_2026-03-01-12-00-00_" + L2,
            ],
            ["a_li", "b_li"],
        ),
        (["li_" + L2, "wu_" + L2, "li_wei.ipynb"], ["li", "li_wei", "wu"]),
        (["hw.ipynb", "hw (1).ipynb", "Copy of " + L2], ["Copy of " + L2, "hw", "hw (1)"]),
    ],
)
def test_nobody_is_merged_on_a_guess(tmp_path, names, students):
    assert list(found(lay_out(tmp_path, dict.fromkeys(names, TWO)), "class")[1]) == students


@pytest.mark.parametrize("others", [{}, {"2-5 - Bo - Mar 1, 2026 100 PM - " + L2: TWO}])
@pytest.mark.parametrize("joint", [" - ", "/"])
@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("Mar 9, 2026 1100 PM", "Mar 10, 2026 100 AM"),
        ("9 March 2026 2300", "10 March 2026 0100"),
        ("Mar 9, 2026 1215 AM", "Mar 9, 2026 115 AM"),
        ("Mar 9, 2026 959 AM", "Mar 9, 2026 1201 PM"),
        ("Sept 30, 2026 900 PM", "Oct 1, 2026 900 AM"),
        ("31 December, 2026 900 PM", "1 January, 2027 900 AM"),
        ("9 March 2026", "10 March 2026"),
    ],
)
def test_the_later_submission_counts(tmp_path, earlier, later, joint, others):
    first, last = (f"1-5 - Ada Li - {date}{joint}{L2}" for date in (earlier, later))
    lay_out(tmp_path, {last: notebook(answer("trace_term")), first: TWO} | others)
    _, (ada, *rest) = read(tmp_path)
    assert (ada.student, ada.lessons[2].entry.path, len(rest)) == ("Ada Li", last, len(others))


def test_a_date_that_is_not_read_splits_nobody_and_decides_nothing(tmp_path):
    dates = {
        "1-5 - Ada - 9 mrt 2026 1200": TWO,
        "1-5 - Ada - 1 feb 2026 1200": notebook(answer("trace_term")),
    }
    _, (ada,) = read(lay_out(tmp_path, {f"{name}/{L2}": data for name, data in dates.items()}))
    assert ada.notes[0].endswith("it has the most answers.")


def test_namesakes_stay_apart(tmp_path):
    lay_out(tmp_path, three("{}_{id}_987654_{}", ("li", "li")))
    assert found(tmp_path)[1] == {"li (1000)": [2, 4], "li (1001)": [2]}


@pytest.mark.parametrize(
    "content",
    [
        {"02_monotonicity (1).ipynb": TWO, "Copy of " + L4: FOUR},
        {"homework.IPYNB": TWO, L2 + ".txt": FOUR},
        {"notebooks/" + L2: TWO, "notebooks/" + L4: FOUR, "docs/a.md": b""},
        {L2: TWO, L4: FOUR, "old/" + L2: UNTOUCHED, "my_" + L2: UNTOUCHED},
        {"all.ipynb": notebook(answer("second_difference"), answer("euler_step"))},
    ],
)
def test_one_students_folder_is_no_class(tmp_path, content):
    assert found(lay_out(tmp_path / "ada", content)) == ("student", {"ada": [2, 4]})


def test_a_single_notebook_with_only_the_lessons_name_takes_its_folders(tmp_path):
    lay_out(tmp_path, {f"Cy/{L2}": TWO, f"Cy/Di_{L2}": TWO, "Cy/Ed.ipynb": TWO})
    students = [list(found(path)[1]) for path in sorted(tmp_path.glob("Cy/*"))]
    assert students == [["Cy"], ["Di"], ["Ed"]]


def test_the_layout_can_be_stated(tmp_path):
    weeks = lay_out(tmp_path / "ada", {"week 1/" + L2: TWO, "week 2/" + L4: FOUR})
    assert found(weeks, "student") == ("student", {"ada": [2, 4]})
    flat = lay_out(tmp_path / "flat", {"ada.ipynb": TWO, "02_monotonicity_bo.ipynb": TWO, L2: TWO})
    assert found(flat, "class") == ("class", {L2: [2], "ada": [2], "bo": [2]})
    alone = lay_out(tmp_path / "alone", {"Ada/notebooks/" + L2: TWO})
    assert found(alone, "class") == ("class", {"Ada": [2]})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_and_line_ends(tmp_path, encoding):
    text = TWO.decode().replace("\n", "\r\n").replace("\\n", "\\r\\n")
    _, (submission,) = read(lay_out(tmp_path, {L2: text.encode(encoding)}))
    assert submission.lessons[2].code[1] == "# Größe\n" + answer("second_difference")


def test_two_candidates_are_named_and_the_fuller_one_counts(tmp_path):
    lay_out(tmp_path, {L2: UNTOUCHED, "02_monotonicity (1).ipynb": TWO})
    os.utime(tmp_path / "02_monotonicity (1).ipynb", (0, 0))
    _, (submission,) = read(tmp_path)
    assert submission.lessons[2].entry.path == "02_monotonicity (1).ipynb"
    assert f"Marked 02_monotonicity (1).ipynb, not {L2}" in submission.notes[0]


@pytest.mark.parametrize(("older", "newer"), [("hw", "hw (1)"), ("hw (1)", "hw")])
def test_of_two_equally_full_candidates_the_one_saved_last_counts(tmp_path, older, newer):
    lay_out(tmp_path, {f"{older}.ipynb": TWO, f"{newer}.ipynb": TWO})
    os.utime(tmp_path / f"{older}.ipynb", (10**9, 10**9))
    _, (submission,) = read(tmp_path)
    assert submission.lessons[2].entry.path == f"{newer}.ipynb"
    assert submission.notes[0].endswith("it was saved last.")


@pytest.mark.parametrize(("two", "four"), [(L2, L4), ("a.ipynb", "b.ipynb")])
def test_a_later_lesson_that_checks_an_answer_again_displaces_nothing(tmp_path, two, four):
    again = notebook(answer("second_difference"), answer("euler_step"))
    files = {
        f"1-5 - Ada - Mar 1, 2026 100 PM - {two}": TWO,
        f"1-5 - Ada - Mar 9, 2026 100 PM - {four}": again,
    }
    _, (ada,) = read(lay_out(tmp_path, files))
    assert [ada.lessons[n].entry.path for n in (2, 4)] == list(files)


@pytest.mark.parametrize("layout", [None, "class"])
@pytest.mark.parametrize(
    "pattern",
    [
        "{group}/{name}/" + L2,
        "{group}/{name}_" + L2,
        "{group}/{name}.ipynb",
        "group {g}/student {k}/" + L2,
        "term/{group}/{name}_100{k}_assignsubmission_file/hw.ipynb",
        "week {g}/{k}/" + L2,
    ],
)
def test_groups_are_not_taken_for_students(tmp_path, pattern, layout):
    places = [(1, "Mon", 1, "Ada"), (1, "Mon", 2, "Bo"), (2, "Tue", 1, "Cy"), (2, "Tue", 2, "Di")]
    paths = [pattern.format(g=g, group=group, k=k, name=name) for g, group, k, name in places]
    lay_out(tmp_path, dict(zip(paths, [TWO, UNTOUCHED, TWO, TWO], strict=True)))
    with pytest.raises(Refused, match="(?s)two students' work.*each of those in turn.*same --csv"):
        read(tmp_path, layout)


def test_a_class_with_plain_file_names_is_not_taken_for_one_student(tmp_path):
    lay_out(tmp_path, {"ada.ipynb": TWO, "bo.ipynb": TWO})
    with pytest.raises(Refused, match="(?s)ada.ipynb and bo.ipynb.*--as class.*--as student"):
        read(tmp_path)
    assert found(tmp_path, "class")[1] == {"ada": [2], "bo": [2]}
    assert found(tmp_path, "student")[1] == {tmp_path.name: [2]}


def test_a_students_copies_do_not_stop_the_marking_of_a_class(tmp_path):
    copies = [L2, "old/" + L2, "02_monotonicity-Copy1.ipynb", "Copy of " + L2]
    lay_out(tmp_path, {f"Ada/{name}": TWO for name in copies} | {"Bo/first.ipynb": TWO})
    assert found(tmp_path)[1] == {"Ada": [2], "Bo": [2]}
    lay_out(tmp_path, {"Bo/second.ipynb": TWO})
    assert found(tmp_path, "class")[1] == {"Ada": [2], "Bo": [2]}


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        (L2, b"", "empty"),
        (L2, TWO[:200], "cut short"),
        (L2, b"%PDF-1.7 \xff\x81", "a PDF"),
        (L2, b"<!DOCTYPE html>", "a web page"),
        (L2, b"[" * 100_000, "not JSON"),
        (L2, b"[1]", "no list of cells"),
        (L2, b'{"cells": [{"source": 3}]}', "cells that hold text"),
        ("02_monotonicity.pdf", b"%PDF", "no .ipynb file"),
        ("Untitled.ipynb", notebook("1 + 1"), "no exercise"),
    ],
    ids=range(9),
)
def test_a_file_that_is_no_notebook_is_named(tmp_path, name, content, cause):
    _, (submission,) = read(lay_out(tmp_path, {name: content, L4: FOUR}))
    (note,) = submission.notes
    assert note.startswith(name) and cause in note and list(submission.lessons) == [4]
    assert submission.unread == (set() if cause == "no exercise" else {2})


def test_a_member_that_points_outside_its_archive_is_left_out(tmp_path):
    outside = ["../a.py", "Zoë/../../b.py", str(tmp_path / "c.py"), "..\\d.py", "C:/e.py"]
    lay_out(tmp_path, {"class.zip": zipped(three("{}/{}") | dict.fromkeys(outside, b"1"))})
    _, submissions = read(tmp_path / "class.zip")
    assert sum("points outside" in note for s in submissions for note in s.notes) == len(outside)
    assert all(
        entry.path.endswith(".ipynb") for s in submissions for entry in s.files if entry.load
    )


def test_a_large_archive_is_refused_even_inside_another(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_ARCHIVE", 10**5)
    monkeypatch.setattr(files, "MAX_MEMBERS", 20)
    large, half = (zipped({L2: TWO, "zeros": bytes(size)}) for size in (10**5, 10**5 // 2))
    archives = {
        "large.zip": large,
        "many.zip": zipped({f"{k}/{L2}": b"" for k in range(21)}),
        "two halves.zip": zipped({"Ada.zip": half, "Bo.zip": half}),
    }
    for name in archives:
        with pytest.raises(Refused, match=f"{name} is too large"):
            read(lay_out(tmp_path, archives) / name)
    lay_out(tmp_path, {"class.zip": zipped({"Ada.zip": half, "Bo.zip": large})})
    _, (ada, bo) = read(tmp_path / "class.zip")
    assert list(ada.lessons) == [2] and bo.unread == {2, 4} and "Bo.zip is too large" in bo.notes[0]


@pytest.mark.parametrize(
    ("name", "cause"), [("none", "no folder or file"), ("a.zip", "as a zip"), ("b", "no notebook")]
)
def test_a_bad_path_is_explained(tmp_path, name, cause):
    lay_out(tmp_path, {"a.zip": zipped({L2: TWO})[:100], "b/": b""})
    with pytest.raises(Refused, match=cause):
        read(tmp_path / name)
