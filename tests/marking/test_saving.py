"""The marker replaces only its own files, and writes nowhere else."""

import errno
import os
import sys

import pytest

from freetrans_nb.marking.command import main
from freetrans_nb.marking.files import Refused
from freetrans_nb.marking.saving import save
from tests.support.handed_in import answer, lay_out, marked, notebook, rows_of, zipped


def write(table, folder, *students, outcome="wrong", reason=""):
    """Write what a run found for Exercise 2.1, and return the messages."""
    messages = []
    save([marked(name, {"2.1": outcome}, reason) for name in students], table, folder, messages)
    return "\n".join(messages)


def test_the_earlier_table_is_kept_each_time_that_a_verdict_changes(tmp_path):
    table = lay_out(tmp_path, {"marks.csv": b""}) / "marks.csv"
    assert write(table, None, 'Ada "A", Li') == write(table, None, 'Ada "A", Li') == ""
    write(table, None, "Bo")
    assert os.listdir(tmp_path) == ["marks.csv"]
    for k, (old, new) in enumerate([("wrong", "correct"), ("correct", "error")], start=1):
        earlier, copy = table.read_bytes(), tmp_path / f"marks.earlier-{k}.csv"
        said = write(table, None, "Bo", outcome=new)
        assert f"Bo, 2.1: '{old}' becomes '{new}'" in said and str(copy) in said
        assert copy.read_bytes() == earlier
        assert [row["2.1"] for row in rows_of(table).values()] == ["wrong", new]


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space"), KeyboardInterrupt()])
def test_a_write_that_fails_leaves_the_earlier_table_whole(tmp_path, monkeypatch, error):
    def fail(file):
        os.truncate(file, 20)
        raise error

    write(table := tmp_path / "marks.csv", None, "Ada")
    earlier = table.read_bytes()
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises((Refused, KeyboardInterrupt)):
        write(table, None, "Ada", outcome="correct")
    assert table.read_bytes() == earlier and os.listdir(tmp_path) == ["marks.csv"]


@pytest.mark.skipif(sys.platform == "win32", reason="makes a link and sets permissions")
def test_a_private_table_stays_private_and_a_link_stays_a_link(tmp_path):
    write(table := tmp_path / "marks.csv", None, "Ada")
    table.chmod(0o600)
    (link := tmp_path / "link.csv").symlink_to(table)
    write(link, None, "Ada", outcome="correct")
    assert link.is_symlink() and rows_of(table)["Ada"]["2.1"] == "correct"
    assert [path.stat().st_mode & 0o777 for path in tmp_path.iterdir()] == [0o600] * 3


@pytest.mark.parametrize(
    "content",
    [
        b"student_id,name,midterm\n1,Ada,70\n",
        b"student,total\nAda,70\n",
        b"student,1.1,1.3,total\nAda,5,3,8\n",
        b"my student,quiz\nAda,correct\n",
        b'"one, student, or more"\n',
        b"name,1.1\nAda,correct\n",
        zipped({"sheet.xml": "student,1.1\nAda,correct\n"}),
        notebook(),
    ],
    ids=range(8),
)
def test_any_other_file_is_refused_before_the_marking(tmp_path, capsys, content):
    lay_out(tmp_path, {"2.ipynb": notebook(answer("trace_term")), "grades.csv": content})
    with pytest.raises(SystemExit, match="is not replaced"):
        main([str(tmp_path), "--csv", str(tmp_path / "grades.csv")])
    assert (tmp_path / "grades.csv").read_bytes() == content and not capsys.readouterr().err


def mark_while_the_table_becomes(table, content):
    """Mark Ada. Her notebook does the writing, so that it falls between the start and the end."""
    work = notebook(
        f"with open({str(table)!r}, 'wb') as f: f.write({content!r})", answer("trace_term")
    )
    main([str(lay_out(table.parent / "Ada", {"2.ipynb": work})), "--csv", str(table)])


def test_a_regrade_that_is_typed_during_the_marking_is_kept(tmp_path):
    write(table := tmp_path / "marks.csv", None, "Bo")
    mark_while_the_table_becomes(table, table.read_bytes().replace(b"wrong", b"correct"))
    assert rows_of(table)["Bo"]["2.1"] == rows_of(table)["Ada"]["2.2"] == "correct"


def test_a_file_that_takes_the_tables_place_during_the_marking_is_kept(tmp_path):
    with pytest.raises(SystemExit, match="is not replaced"):
        mark_while_the_table_becomes(tmp_path / "marks.csv", b"mine")
    assert (tmp_path / "marks.csv").read_bytes() == b"mine"


def test_a_student_without_marks_gets_no_row_and_no_feedback(tmp_path):
    students = [marked("Li", {}), marked("li", {"2.1": "wrong"})]
    save(students[:1], tmp_path / "marks.csv", tmp_path, [])
    assert os.listdir(tmp_path) == []
    save(students, tmp_path / "marks.csv", tmp_path, [])
    assert sorted(os.listdir(tmp_path)) == ["li #2.txt", "marks.csv"]
    assert list(rows_of(tmp_path / "marks.csv")) == ["li"]


def test_a_bad_place_is_explained(tmp_path):
    lay_out(tmp_path, {"file": b""})
    for table, folder in ((tmp_path / "none/marks.csv", None), (None, tmp_path / "file")):
        with pytest.raises(Refused, match="Cannot write"):
            write(table, folder, "Ada")


def test_each_student_gets_a_file_inside_the_folder(tmp_path):
    students = [
        "../x",
        "..\\x",
        str(tmp_path / "x"),
        "..",
        "C:x",
        "nul",
        "Li",
        "li",
        "a\nb",
        "é" * 300,
    ]
    write(None, tmp_path / "out", *students)
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert {path.parent for path in files} == {tmp_path / "out"}
    assert len({path.name.casefold() for path in files}) == len(students)
    assert not any(path.name.startswith((".", "nul.")) for path in files)


def test_earlier_feedback_is_kept_beside_the_new_and_edited_feedback_is_refused(tmp_path):
    said = [write(None, tmp_path, "Ada", reason=why) for why in ("first", "first", "second")]
    assert said[:2] == ["", ""] and "Ada.earlier-1.txt" in said[2]
    assert b"first" in (tmp_path / "Ada.earlier-1.txt").read_bytes()
    written = (tmp_path / "Ada.txt").read_bytes()
    assert b"second" in written and b"first" not in written
    for content in (written + b"Well done", written.replace(b"wrong", b"right"), b"notes", b""):
        (tmp_path / "Ada.txt").write_bytes(content)
        with pytest.raises(Refused, match="is not replaced"):
            write(None, tmp_path, "Ada")
        assert (tmp_path / "Ada.txt").read_bytes() == content
