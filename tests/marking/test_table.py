"""The table of marks adds up week by week, whatever a spreadsheet has done to it in between."""

import csv
import io
from itertools import permutations
from pathlib import Path

import pytest

from freetrans_nb.marking.files import Unreadable
from freetrans_nb.marking.table import Table
from tests.support.handed_in import marked

WEEK_1 = "student,1.1,2.1,total\nAda,correct,wrong,1\nZoë,wrong,correct,1\n"
WEEK_2 = {"Zoë": {"2.1": "missing", "4.1": "correct"}}
BOTH = [
    ["student", "1.1", "2.1", "4.1", "total"],
    ["Ada", "correct", "wrong", "", "1"],
    ["Zoë", "wrong", "correct", "correct", "2"],
]


def entered(earlier, run, delimiter=","):
    """The rows of a table after a run that gave each student these outcomes, and the `Table`."""
    submissions = [marked(student, outcomes) for student, outcomes in run.items()]
    table = Table(earlier.encode() if isinstance(earlier, str) else earlier, submissions)
    return parsed(table.updated(), delimiter), table


def parsed(data, delimiter=","):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=delimiter))


def test_what_a_run_did_not_mark_stays_and_counts():
    rows, table = entered(WEEK_1, WEEK_2)
    assert rows == BOTH and table.changes == table.notes == []


def test_new_columns_come_in_the_courses_order_and_a_new_student_is_pointed_out():
    rows, table = entered(WEEK_1, {"Bo": {"10.1": "correct", "1.3": "error", "9.2": "correct"}})
    assert rows[0] == ["student", "1.1", "1.3", "2.1", "9.2", "10.1", "total"]
    assert rows[3] == ["Bo", "", "error", "", "correct", "correct", "2"]
    assert table.notes == ["Bo gets a new row."]


@pytest.mark.parametrize(
    ("old", "new", "stays", "is_a_change"),
    [
        *(
            (old, new, True, False)
            for old in ("wrong", "not attempted")
            for new in ("missing", "unreadable")
        ),
        ("unreadable", "missing", True, False),
        ("correct", "not attempted", True, False),
        ("Correct (regraded)", "wrong", True, False),
        ("excused", "correct", True, False),
        ("missing", "unreadable", False, False),
        ("unreadable", "wrong", False, False),
        ("", "missing", False, False),
        ("not attempted", "correct", False, True),
        ("correct", "error", False, True),
        ("wrong", "correct", False, True),
    ],
)
def test_which_outcome_replaces_which(old, new, stays, is_a_change):
    rows, table = entered(f"student,1.1,2.1\nAda,wrong,{old}", {"Ada": {"2.1": new}})
    assert rows[1][2] == (old if stays else new)
    assert table.changes == [f"Ada, 2.1: '{old}' becomes '{new}'."] * is_a_change
    held_back = stays and new not in ("missing", "unreadable")
    assert (f"Ada, 2.1: '{old}' stays; this run gave '{new}'." in table.notes) == held_back


def test_what_a_lecturer_has_typed_stays():
    typed = (
        "Spring term\n\nid,student,1.1,1.2,2.1,total,remark\n"
        '7,Ada,Correct (regraded),correct,0.5,0,"late,\nbut ill"\n'
        ",,,,,,\n,mean,0.5,0.5,0.2,1.2,,unheaded\n"
    )
    rows, table = entered(typed, {"Ada": {"4.1": "correct"}})
    assert [" | ".join(row).rstrip(" |") for row in rows] == [
        "Spring term",
        "",
        "id | student | 1.1 | 1.2 | 2.1 | 4.1 | total | remark",
        "7 | Ada | Correct (regraded) | correct | 0.5 | correct | 3 | late,\nbut ill",
        "",
        " | mean | 0.5 | 0.5 | 0.2 |  | 1.2 |  | unheaded",
    ]
    assert table.changes == ["Ada, total: '0' is counted afresh."]
    assert table.notes == ["Ada, 2.1: '0.5' adds 0 to the total."]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac_roman"])
@pytest.mark.parametrize(("delimiter", "end"), [(",", "\r"), (";", "\r\n"), ("\t", "\n")])
def test_a_table_as_spreadsheets_save_it(encoding, delimiter, end):
    data = WEEK_1.replace(",", delimiter).replace("\n", end).encode(encoding)
    rows, table = entered(data, WEEK_2, delimiter)
    assert rows == BOTH and bool(table.changes) == ("utf" not in encoding)


def test_headings_and_names_that_a_spreadsheet_has_rewritten():
    earlier = "sep=;\nStudent;1,1;Total\n7;wrong;0\n=Bo;wrong;0\nada  li ;wrong;0\nLi;wrong;0\n"
    earlier += "Zoe\u0308 O’Neil;wrong;0\n"
    run = dict.fromkeys(("007", "=Bo", "Ada Li", "li", "Li", "Zoë O'Neil"), {"1.1": "correct"})
    rows, table = entered(earlier, run, ";")
    assert [row[1:] for row in rows] == [["1,1", "Total"], *[["correct", "1"]] * 6]
    assert table.notes == ["li gets a new row."]


def test_numbers_in_pencil_columns_are_pointed_out_once():
    rows = "".join(f"S{k},correct,3,2.5\n" for k in range(25))
    _, table = entered(f"student,1.1,1.2,2.3\n{rows}", {"S0": {"2.1": "wrong"}})
    assert table.notes == ["S0, 1.2: '3' adds 0 to the total. 50 cells are like that."]


@pytest.mark.parametrize("heading", ["1.2 ", " 1.2", "1.2\xa0", "1.2\t", "'1.2"])
def test_a_heading_with_a_space_is_no_date(heading):
    rows, _ = entered(f"student,1.1,{heading}\nAda,wrong,correct", {"Ada": {"1.3": "correct"}})
    assert rows[1] == ["Ada", "wrong", "correct", "correct", "2"]


@pytest.mark.parametrize("order", [*permutations(["student", "1.1", "total"])])
@pytest.mark.parametrize(("delimiter", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_the_columns_may_come_in_any_order(order, delimiter, end):
    ada = {"student": "Ada", "1.1": "correct", "total": "1"}
    earlier = delimiter.join(order) + end + delimiter.join(map(ada.get, order))
    (head, row), table = entered(earlier, {"Ada": {"2.1": "correct"}}, delimiter)
    assert dict(zip(head, row, strict=True)) == ada | {"2.1": "correct", "total": "2"}
    assert "|".join(head) == "|".join(order).replace("1.1", "1.1|2.1") and not table.changes


@pytest.mark.parametrize(
    ("listed", "delimiter"),
    [
        ('student,email\nZoë,z@x\nAbe,a@x\n"Li, Ada",l@x', ","),
        ("Spring term\nid;Student\n1;Zoë\n2;Abe\n3;Li, Ada\n", ";"),
        ('student\r\nZoë\r\nAbe\r\n"Li, Ada"\r\n', ","),
        ("student\nZoë\nAbe\nLi, Ada", ";"),
        ('student,1.2\nZoë,3\nAbe,\n"Li, Ada",1', ","),  # the pencil exercise was marked first
    ],
)
def test_a_class_list_starts_a_table(listed, delimiter):
    before = [row for row in parsed(listed.encode(), delimiter) if row != ["Spring term"]]
    run = {"Li, Ada": {"2.1": "correct"}, "Bo": {"2.1": "wrong"}, "zoë": {"2.1": "error"}}
    rows, table = entered(listed, run, delimiter)
    added = [["2.1", "total"], ["error", "0"], ["", ""], ["correct", "1"]]
    assert rows[-5:-1] == [old + new for old, new in zip(before, added, strict=True)]
    assert "Bo" in rows[-1] and table.notes == ["Bo gets a new row."]


def test_two_students_never_go_into_one_row():
    with pytest.raises(Unreadable, match="one row for both Li and li"):
        entered("student\nLI", dict.fromkeys(("Li", "li"), {"1.1": "correct"}))


@pytest.mark.parametrize("release", ["release_2.csv", "release_3.csv"])
def test_the_tables_of_earlier_releases_are_taken_up_whole(release):
    earlier = Path(__file__).with_name(release).read_bytes()
    (head, *rows), table = entered(earlier, {"=Bo": {"14.2": "correct"}})
    old_head, *old_rows = parsed(earlier)
    now = {(row[0], key): cell for row in rows for key, cell in zip(head, row, strict=True)}
    then = {
        (row[0], key): cell for row in old_rows for key, cell in zip(old_head, row, strict=True)
    }
    assert now.items() >= (then | {("'=Bo", "14.2"): "correct", ("'=Bo", "total"): "1"}).items()
    assert now["Zoë", "total"] == "1" and len(rows) == len(old_rows) and not table.changes


@pytest.mark.parametrize(
    ("earlier", "cause"),
    [
        (WEEK_1 + "Zoë,correct,correct,2", "2 rows for Zoë"),
        (WEEK_1.replace("student", "name"), "a column headed 'student'"),
        ("student,1.1\nAda,5", "no outcome"),
        (WEEK_1.replace("2.1", "1.1"), "two columns 1.1"),
        (WEEK_1.replace("Ada", '"Ada'), "quotation mark in or before line 3"),
        *((WEEK_1.replace("2.1", day), "a date") for day in ("02. Jan", "2-Jan", "02.01.2026")),
        (WEEK_1.replace("1.1", "01. Jan").replace("2.1", "02. Jan"), "a date, '01. Jan'"),
    ],
    ids=range(9),
)
def test_a_table_that_could_be_misread_is_refused(earlier, cause):
    with pytest.raises(Unreadable, match=cause):
        entered(earlier, WEEK_2)
