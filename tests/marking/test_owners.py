"""Each mark goes to its own student's row, and no guess costs anyone a mark."""

import re

import pytest

from freetrans_nb.marking.command import main
from freetrans_nb.marking.job import Mark
from freetrans_nb.marking.marker import Marker
from tests.support.handed_in import answer, lay_out, mark, notebook, zipped

L2, L4 = "02_monotonicity.ipynb", "04_euler_map.ipynb"
RIGHT, WRONG = (notebook(answer("second_difference", f"'{x}'")) for x in ("correct", "wrong"))
FOUR = notebook(answer("euler_step", "'correct'"))
CLASS = "student,email\nCy Diaz,c@x\nBo Berg,b@x\n"
APART = {"Cy Diaz": "correct", "Bo Berg": "wrong"}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """A function that marks a path, and returns each row's mark for 2.1 and what was printed.

    No notebook runs: each answer here is the word that it should get as its mark.
    """

    def mark_notebook(marker, submission, book):
        outcome = re.search(r"'(\w+)'", book.text)[1]
        return {task.number: Mark(outcome) for task in submission.tasks}

    def run(path, *options, files=None):
        lay_out(tmp_path, files or {})
        rows = mark(tmp_path / path, tmp_path / "marks.csv", *options)
        return {name: row["2.1"] for name, row in rows.items()}, capsys.readouterr().out

    monkeypatch.setattr(Marker, "_mark_notebook", mark_notebook)
    return run


def late_work(pattern, name, work):
    """The path to mark and the file for a pattern, in which "|" ends the path to mark."""
    path, _, inner = pattern.format(name).partition("|")
    if path.endswith(".zip"):
        return path, {path: zipped({inner: work})}
    return path, {f"{path}/{inner}".rstrip("/"): work}


LATE = [
    "{}.zip|My course/" + L2,
    "{}|My course/" + L2,
    "{0} late.zip|{0}/My course/" + L2,
    "{0} late|{0}/My course/final_" + L2,
    "{0} late|My course/{0}_" + L2,
    "{}/homework.zip|" + L2,
    "{}/homework.zip|My course/" + L2,
    "{}/hw.ipynb",
    "{}/freetrans-course|notebooks/" + L2,
]


@pytest.mark.parametrize("pattern", LATE)
def test_of_the_names_in_a_path_the_one_in_the_table_wins(run, tmp_path, pattern):
    (tmp_path / "marks.csv").write_text(CLASS)
    for name, work in (("Cy Diaz", WRONG), ("Bo Berg", WRONG), ("Cy Diaz", RIGHT)):
        path, files = late_work(pattern, name, work)
        marks, said = run(path, files=files)
        assert "--student" not in said
    assert marks == APART


@pytest.mark.parametrize("pattern", LATE[:-1])
def test_where_nothing_decides_the_guess_is_told_and_replaces_no_mark(run, pattern):
    for name, work in (("Cy Diaz", RIGHT), ("Bo Berg", WRONG)):
        path, files = late_work(pattern, name, work)
        marks, said = run(path, files=files)
        taken = re.search(r"Taken for the work of '(.+?)'.*--student NAME", said)[1]
        assert taken in marks and [*marks.values()][0] == "correct"
    assert marks[taken] == "wrong" or "'correct' stays; this run gave 'wrong'" in said
    assert run(path, "--student", "Bo Berg")[0]["Bo Berg"] == "wrong"


def test_a_guess_may_replace_its_own_marks_and_is_forgotten_once_it_is_confirmed(run, tmp_path):
    run("late", files={f"late/Cy/{L2}": WRONG})
    assert run("late", files={f"late/Cy/{L2}": RIGHT})[0] == {"Cy": "correct"}
    assert run("resit", files={f"resit/Cy/{L2}": WRONG})[0] == {"Cy": "correct"}
    run("late", "--student", "Cy")
    assert "guess" not in (tmp_path / "marks.csv").read_text("utf-8")
    assert run("resit")[0] == {"Cy": "wrong"}


def test_two_names_with_rows_decide_nothing(run, tmp_path):
    (tmp_path / "marks.csv").write_text("student,2.1\nMy course,correct\nBo Berg,\n")
    marks, said = run("Bo Berg", files={f"Bo Berg/My course/{L2}": WRONG})
    assert marks["My course"] == "correct" and "not of 'Bo Berg'" in said


@pytest.mark.parametrize("path", ["Cy Diaz", "late"])
@pytest.mark.parametrize("other", [f"week 4/{L4}", "notes.pdf"])
def test_a_listed_students_folders_are_no_class(run, tmp_path, path, other):
    (tmp_path / "marks.csv").write_text(CLASS)
    own = "late/Cy Diaz" if path == "late" else path
    marks, _ = run(path, files={f"{own}/week 2/{L2}": RIGHT, f"{own}/{other}": FOUR})
    assert marks == {"Cy Diaz": "correct", "Bo Berg": ""}


def test_in_a_class_too_a_name_with_a_row_wins_unless_two_students_offer_it(run, tmp_path):
    (tmp_path / "marks.csv").write_text(CLASS + "My course,\n")
    files = {f"1/Cy Diaz_{L2}": RIGHT, f"2/My course/{L2}": WRONG, f"3/My course/{L2}": RIGHT}
    marks, said = run("week.zip", files={"week.zip": zipped(files)})
    assert marks == APART | {"Bo Berg": "", "My course": "", "2": "wrong", "3": "correct"}
    assert "2 gets a new row." in said and "work of 'Cy Diaz', not of '1'" in said


def test_a_name_is_found_in_a_list_that_is_not_unicode(run, tmp_path):
    (tmp_path / "marks.csv").write_bytes("student\nАда Ли\n".encode("cp1251"))
    assert run("Ада Ли", files={f"Ада Ли/My course/{L2}": RIGHT})[0] == {"Ада Ли": "correct"}


@pytest.mark.parametrize(
    "files",
    [
        {f"Bo Berg/{L2}": RIGHT},
        {f"liwei_1111_911111_{L2}": RIGHT},
        {f"week 2/{L2}": RIGHT, f"week 4/{L4}": FOUR},
        {"first.ipynb": RIGHT, "second.ipynb": RIGHT},
    ],
)
def test_a_stated_name_overrides_every_guess(run, tmp_path, files):
    (tmp_path / "marks.csv").write_text("student,2.1\nCy Diaz,wrong\nBo Berg,wrong\nliwei,wrong")
    marks, _ = run("Bo Berg.zip", "--student", "cy diaz ", files={"Bo Berg.zip": zipped(files)})
    assert marks == APART | {"liwei": "wrong"}


@pytest.mark.parametrize("options", [["--student", " "], ["--student", "Cy", "--as", "class"]])
def test_a_stated_name_is_one_students(tmp_path, options):
    with pytest.raises(SystemExit, match="--student needs"):
        main([str(tmp_path), *options])


@pytest.mark.parametrize("folder", ["", "export/"])
@pytest.mark.parametrize("second", [L2, L4])
@pytest.mark.parametrize("front", ["MATH_301_2023100{}", "2024_101_00{}", "s{}", "g_{}_1"])
def test_as_class_keeps_apart_what_differs_before_the_lessons_name(run, folder, second, front):
    one, two = front.format(1), front.format(2)
    files = {f"{folder}{one}_{L2}": RIGHT, f"{folder}{two}_{second}": WRONG}
    marks, _ = run("week.zip", "--as", "class", files={"week.zip": zipped(files)})
    assert marks == {one: "correct", two: "wrong"}


def test_as_class_still_reads_a_download_from_canvas_and_a_class_of_one(run):
    files = {f"a_111_901_{L2}": RIGHT, f"a_111_902_{L4}": FOUR, f"b_222_903_{L2}": WRONG}
    run("one.zip", "--as", "class", files={"one.zip": zipped(files)})
    marks, said = run("two.zip", "--as", "class", files={"two.zip": zipped({f"Cy/{L2}": RIGHT})})
    assert marks == {"a": "correct", "b": "wrong", "Cy": "correct"} and "Taken" not in said


def test_names_that_look_like_canvass_are_told_by_the_table_or_pointed_out(run, tmp_path):
    files = {f"week/MATH_301_20231001_{L2}": RIGHT, f"week/MATH_301_20231002_{L2}": WRONG}
    assert "add: --as class" in run("week", files=files)[1]
    (tmp_path / "marks.csv").write_text("student\nMATH_301_20231002\n")
    assert run("week")[0] == {"MATH_301_20231002": "wrong", "MATH_301_20231001": "correct"}


@pytest.mark.parametrize("pattern", ["liwei_{0}_9{0}_", "{}-5 - liwei - Mar 1, 2026 100 PM/"])
def test_two_numbers_get_two_rows_and_keep_them(run, tmp_path, pattern):
    def week(name, **work):
        files = {f"{name}/{pattern.format(id[1:])}{L2}": data for id, data in work.items()}
        return run(name, "--feedback", tmp_path / "feedback", files=files)

    week("first", n1111=RIGHT)
    marks, said = week("second", n2222=WRONG)
    assert marks == {"liwei": "correct", "liwei (2222)": "wrong"} and "(2222) gets a new" in said
    assert {path.stem for path in tmp_path.glob("feedback/*")} == set(marks)
    table = tmp_path / "marks.csv"
    table.write_bytes(table.read_bytes().replace(b'\n"liwei"', b'\n"Li Wei"'))
    marks, _ = week("both", n1111=WRONG, n2222=RIGHT)
    assert marks == {"Li Wei": "wrong", "liwei (2222)": "correct"}


def test_rows_from_before_numbers_were_kept_are_found(run, tmp_path):
    (tmp_path / "marks.csv").write_text("student,2.1\nli (111),wrong\nli (222),wrong\nwu,wrong")
    marks, _ = run("a", files={f"a/li_222_901_{L2}": RIGHT, f"a/wu_333_902_{L2}": RIGHT})
    assert marks == {"li (111)": "wrong", "li (222)": "correct", "wu": "correct"}


def test_a_new_number_from_moodle_is_told_and_replaces_no_mark(run, tmp_path):
    def week(id, name, work):
        return run(str(id), files={f"{id}/Li_{id}_assignsubmission_file_/{name}": work})

    week(1, L2, RIGHT)
    marks, said = week(2, L4, FOUR)
    assert marks == {"Li": "correct"} and "Moodle's number is new" in said
    assert "Moodle's number" not in run("2")[1]
    assert week(3, L2, WRONG)[0] == run("3")[0] == {"Li": "correct"}
    table = tmp_path / "marks.csv"
    table.write_bytes(table.read_bytes().replace(b"Moodle: Li (2)", b""))
    assert run("3")[0] == {"Li": "wrong"}


@pytest.mark.parametrize("options", [["--as", "student"], ["--student", "Li"]])
def test_two_numbers_in_one_submission_are_pointed_out(run, options):
    files = {f"a/li_111_901_{L2}": RIGHT, f"a/li_222_902_{L4}": FOUR}
    assert "joins the files of li (111) and li (222)" in run("a", *options, files=files)[1]


@pytest.mark.parametrize("name", [L2, "hw.ipynb"])
@pytest.mark.parametrize("call", ['check("upwind", upwind)', "ex.check(\n    'upwind', upwind\n)"])
def test_an_exercise_that_this_installation_lacks_is_named(run, name, call):
    work = notebook(answer("second_difference", "'correct'"), call, '# check("old", old)')
    marks, said = run("Cy", "--lessons", 2, files={f"Cy/{name}": work})
    assert marks == {"Cy": "correct"} and f"{name} checks upwind, which is not marked" in said
