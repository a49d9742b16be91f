"""freetrans-mark from end to end."""

import errno
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest

from freetrans_nb.exercises.catalogue import by_number
from freetrans_nb.marking import worker
from freetrans_nb.marking.command import main
from tests.support.answers import RETIRED, SOLUTIONS
from tests.support.handed_in import answer, lay_out, mark, notebook, rows_of, zipped
from tests.support.lessons import NOTEBOOKS, ROOT, tagged

RIGHT = notebook(answer("second_difference"))
SLIP = notebook(answer("second_difference", "return np.diff(given[0], 2)"))


def present(row):
    return {n: outcome for n, outcome in row.items() if outcome != "missing" and n in by_number()}


def test_a_class_in_a_zip(tmp_path, capsys):
    answers = [answer(task.name) for task in by_number().values()]
    page = [cell.source for book in NOTEBOOKS.values() for cell in tagged(book, "page")]
    students = {
        "Zoë": {"all.ipynb": notebook("import freetrans_nb as ft", *page, *answers)},
        "=1+1": {name: nbformat.writes(book).encode() for name, book in NOTEBOOKS.items()},
        "Bo": {"2.ipynb": SLIP, "6.ipynb": notebook(RETIRED["observed_order"])},
    }
    files = {f"{who}/{name}": data for who, own in students.items() for name, data in own.items()}
    lay_out(tmp_path, {"class.zip": zipped(files)})
    rows = mark(tmp_path / "class.zip", tmp_path / "marks.csv")

    assert (tmp_path / "marks.csv").read_bytes().startswith(b'\xef\xbb\xbf"student","1.1","1.3"')
    assert rows["Zoë"] == dict.fromkeys(by_number(), "correct") | {"total": str(len(by_number()))}
    assert rows["'=1+1"] == dict.fromkeys(by_number(), "not attempted") | {"total": "0"}
    assert present(rows["Bo"]) == {"2.1": "wrong", "6.1": "correct"}
    shown = capsys.readouterr()
    assert "2.1  second_difference: 1 of 2 who tried; 1 with a missing h²" in shown.out
    assert "earlier release's task: 6.1" in shown.out and "with your rights" in shown.err


def test_trouble_costs_one_exercise_at_most(tmp_path, capsys):
    folder = tmp_path / "ada"
    forged = "import freetrans_nb.exercises as e\ne.answer.Answer.expect = lambda *a, **k: None"
    files = {
        "1.ipynb": notebook(
            "while True: print('x' * 1000)\nimport os",
            answer("smooth_switch", "os._exit(1)") + "\nname = input()\n" + answer("pucci_max"),
        ),
        "2.ipynb": notebook(
            answer("second_difference", "while True: print('x' * 1000); display(1)"),
            "import ctypes\nscale = 1\nif scale: scale = ctypes.string_at(0)",
            answer("trace_term").replace("/ h**2", "/ h**2 * scale"),
        ),
        "3.ipynb": notebook(answer("upper_barrier", "return input()"), "def sharp_bound(:"),
        "4.ipynb": notebook(
            answer("euler_step", "open('4.ipynb', 'w'); raise SystemExit"),
            "from helper import cfl_bound",
        ),
        "helper.py": SOLUTIONS["cfl_bound"].encode(),
        "6.ipynb": notebook(
            answer("estimated_order"), answer("richardson", "return sum(iter(int, 1))")
        ),
        "7.ipynb": notebook(
            f"exec({forged!r})\n" + answer("free_boundary", "return 0"), answer("second_root")
        ),
        "8.ipynb": notebook(answer("wave_source", "break")),
    }
    rows = mark(lay_out(folder, files), tmp_path / "marks.csv", "--timeout", "0.4")

    assert present(rows["ada"]) == {
        **dict.fromkeys(("1.3", "2.2", "4.2", "6.1", "7.3"), "correct"),
        **dict.fromkeys(("1.1", "3.2", "3.3", "4.1", "6.2", "8.2"), "error"),
        **dict.fromkeys(("2.1", "7.1"), "wrong"),
    }
    shown = capsys.readouterr().out
    causes = ("crashed Python", "after 0.4 s", "no input", "SyntaxError", "'break'", "after 2.4 s")
    assert [cause for cause in causes if cause not in shown] == [] and len(shown) < 5000


@pytest.mark.parametrize("fork", {worker.FORK, False})
def test_no_command_runs_and_no_submission_changes(tmp_path, monkeypatch, fork):
    monkeypatch.setattr(worker, "FORK", fork)
    folder, touch = tmp_path / "ada", f"echo 1 > {(tmp_path / 'ran').as_posix()}"
    harm = f"""
import os, shutil, subprocess
!{touch}
lines = !{touch}
%pip install nothing
os.system({touch!r})
subprocess.run({touch!r}, shell=True)
os.chdir({str(folder)!r})
np.savetxt("data.txt", [1])
os.remove("data.txt")
os.rename("data.txt", "../data.txt")
shutil.rmtree(".")
"""
    files = {
        "2.ipynb": notebook(f"%%bash\n{touch}", harm + answer("second_difference")),
        "4.ipynb": notebook("import os\nos._exit(1)\n" + answer("euler_step")),
        "data.txt": b"7",
    }
    rows = mark(lay_out(folder, files), tmp_path / "marks.csv")
    assert present(rows["ada"]) == {"2.1": "correct", "4.1": "correct"}
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == files
    assert not (tmp_path / "ran").exists()


def test_a_weeks_homework_from_a_platform(tmp_path, capsys):
    files = {
        "anon_Xy12z_501_02_monotonicity.ipynb": notebook("from helper import *"),
        "anon_Xy12z_502_helper.py": b"import numpy as np\n" + SOLUTIONS["trace_term"].encode(),
        "LATE_anon_Ab34c_503_02_monotonicity.ipynb": SLIP,
        "anon_Cd56e_504_homework.pdf": b"%PDF",
    }
    folder = lay_out(tmp_path, files)
    options = "--lessons", 2, "--feedback", folder / "feedback"
    rows = mark(folder, folder / "marks.csv", *options)
    assert rows == {
        "anon_Ab34c": {"2.1": "wrong", "2.2": "missing", "total": "0"},
        "anon_Cd56e": {"2.1": "unreadable", "2.2": "unreadable", "total": ""},
        "anon_Xy12z": {"2.1": "missing", "2.2": "correct", "total": "1"},
    }
    assert "anon_Cd56e  ? ?   ?/2" in capsys.readouterr().out
    text = (folder / "feedback/anon_Ab34c.txt").read_text(encoding="utf-8")
    assert "should be" in text and "a missing h²" in text and "0 of 2 correct" in text
    assert mark(folder, folder / "marks.csv", *options) == rows  # its own files are nobody's work


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal to a group of processes")
def test_ctrl_c_keeps_the_students_who_are_done(tmp_path):
    stuck = notebook(
        f"import os, time\nopen({str(tmp_path)!r} + f'/{{os.getpid()}}.pid', 'w')\ntime.sleep(50)",
        answer("second_difference"),
    )
    students = {"Ada/2.ipynb": RIGHT, "Bo/2.ipynb": stuck, "Cy/2.ipynb": stuck}
    folder, table = lay_out(tmp_path / "class", students), tmp_path / "marks.csv"
    table.write_text("student,1.1,2.1\nAda,correct,wrong\nBo,correct,wrong\nDi,wrong,correct\n")
    program = (  # with one worker, Bo starts only when Ada is done
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from freetrans_nb.marking import command, marker; marker.MAX_WORKERS = 1; command.main()"
    )
    with subprocess.Popen(
        [sys.executable, "-c", program, folder, "--csv", table],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as process:
        while not any(tmp_path.glob("*.pid")) and process.poll() is None:
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGINT)
        shown, complaint = process.communicate(timeout=30)
    assert process.returncode == 1 and "Not marked: Bo, Cy." in complaint and "Ada" in shown
    totals = {name: (row["2.1"], row["total"]) for name, row in rows_of(table).items()}
    assert totals == {"Ada": ("correct", "2"), "Bo": ("wrong", "1"), "Di": ("correct", "1")}


def test_a_second_week_adds_to_the_first(tmp_path, capsys):
    again = answer("second_difference", "return 0")  # Ada tries it once more in lesson 04
    files = {
        "week 1/Ada/2.ipynb": RIGHT,
        "week 1/Bo/2.ipynb": SLIP,
        "week 2/Ada/4.ipynb": notebook(again, answer("euler_step")),
    }
    mark(lay_out(tmp_path, files) / "week 1", tmp_path / "marks.csv")
    rows = mark(tmp_path / "week 2", tmp_path / "marks.csv")
    assert present(rows["Ada"]) == {"2.1": "correct", "4.1": "correct"}
    assert present(rows["Bo"]) == {"2.1": "wrong"} and rows["Ada"]["total"] == "2"
    assert "Ada, 2.1: 'correct' stays; this run gave 'wrong'." in capsys.readouterr().out


def test_the_later_of_two_helper_modules_counts(tmp_path):
    right = b"import numpy as np\n" + SOLUTIONS["second_difference"].encode()
    wrong = b"def second_difference(u, h): return u"
    uses = notebook("from helper import *")
    files = {
        "1-5 - Ada - Mar 9, 2026 100 PM/helper.py": wrong,
        "1-5 - Ada - Mar 10, 2026 100 PM/helper.py": right,
        "1-5 - Ada - Mar 10, 2026 100 PM/02_monotonicity.ipynb": uses,
        "bo_1000_501_helper.py": right,  # Canvas's names hold no date, so the files' own decide
        "bo_1000_502_helper.py": wrong,
        "bo_1000_503_02_monotonicity.ipynb": uses,
    }
    folder = lay_out(tmp_path / "class", files)
    for name in ("1-5 - Ada - Mar 10, 2026 100 PM/helper.py", "bo_1000_502_helper.py"):
        os.utime(folder / name, (10**9, 10**9))
    rows = mark(folder, tmp_path / "marks.csv")
    assert rows["Ada"]["2.1"] == rows["bo"]["2.1"] == "correct"


def test_a_single_notebook_finds_its_modules_whatever_python_prints_as_it_starts(
    tmp_path, monkeypatch
):
    files = {
        "site/sitecustomize.py": b"print('Welcome'); print('done'); print('no new line', end='')",
        "work/one.ipynb": notebook("from helper import *", 'check("trace_term", trace_term)'),
        "work/helper.py": f"import numpy as np\nopen('data/w')\n{SOLUTIONS['trace_term']}".encode(),
        "work/data/w": b"1",
        "work/other.ipynb": RIGHT,
    }
    monkeypatch.setenv("PYTHONPATH", str(lay_out(tmp_path, files) / "site"), prepend=os.pathsep)
    rows = mark(tmp_path / "work/one.ipynb", tmp_path / "marks.csv")
    assert present(rows["one"]) == {"2.2": "correct"}


def test_a_skipped_shell_command_is_named(tmp_path, capsys):
    reads = "return np.loadtxt('w.txt')"
    files = {
        "2.ipynb": notebook("1 / 0", "!cp a.txt w.txt", answer("second_difference", reads)),
        "4.ipynb": notebook("%pip install extra", "import extra\n" + answer("euler_step")),
        "6.ipynb": notebook("1 / 0", "%%bash\ncp a.txt w.txt", answer("richardson", reads)),
    }
    main([str(lay_out(tmp_path, files))])
    shown = capsys.readouterr().out
    for command in ("cp a.txt w.txt", "pip install extra", "%%bash"):
        assert f"A skipped shell command may be the cause: `{command}`." in shown


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("raise SystemExit", "outside the notebook's code"),
        ("desk.Desk.run_ast_nodes = None", "TypeError"),
        ("desk.confine = lambda *_: worker.os._exit(1)", "outside the notebook's code"),
        ("desk.exercises.grade = None", "The check of second_difference was ended by"),
    ],
    ids=range(4),
)
def test_a_fault_of_the_markers_own_is_no_students_mark(tmp_path, monkeypatch, fault, cause):
    monkeypatch.setattr(worker, "PROGRAM", worker.PROGRAM.replace("del sys.path[0]", fault))
    folder = lay_out(tmp_path / "class", {"Ada/2.ipynb": RIGHT, "Bo/2.ipynb": RIGHT})
    with pytest.raises(SystemExit, match=f"The marker itself failed on Ada/2.ipynb: .*{cause}"):
        mark(folder, tmp_path / "marks.csv")
    assert not (tmp_path / "marks.csv").exists()


def test_a_full_disk_or_a_kill_from_outside_costs_no_mark(tmp_path, monkeypatch):
    def write_bytes(path, data):
        raise OSError(errno.ENOSPC, "No space left")

    flag = str(tmp_path / "killed")
    once = f"import os\nif not os.path.exists({flag!r}): os.mkdir({flag!r}); os._exit(9)"
    dies = answer("second_difference").replace("\n", f"\n    exec({once!r})\n", 1)
    files = {"Ada/hw.ipynb": notebook(dies), "Bo/2.ipynb": RIGHT, "Bo/helper.py": b""}
    folder = lay_out(tmp_path / "class", files)
    monkeypatch.setattr(Path, "write_bytes", write_bytes)
    with pytest.raises(SystemExit, match="(?s)No space left.*Not marked: Bo."):
        mark(folder, tmp_path / "marks.csv")
    assert {name: row["2.1"] for name, row in rows_of(tmp_path / "marks.csv").items()} == {
        "Ada": "correct"
    }


def test_an_answer_that_was_never_checked_is_pointed_out(tmp_path, capsys):
    stubs = [
        answer(name, "raise NotImplementedError") for name in ("second_difference", "trace_term")
    ]
    main([str(lay_out(tmp_path, {"2.ipynb": notebook(*stubs, SOLUTIONS["trace_term"])}))])
    shown = capsys.readouterr().out
    assert "a later trace_term was never checked" in shown and shown.count("never checked") == 1


def test_a_notebooks_settings_and_a_lessons_own_function_cost_no_mark(tmp_path):
    strict = "import warnings\nnp.seterr(all='raise')\nwarnings.simplefilter('error')"
    page = [cell.source for cell in tagged(NOTEBOOKS["14_one_page.ipynb"], "page")]
    work = notebook(*page, strict, answer("damped_solve"))
    rows = mark(lay_out(tmp_path / "ada", {"5.ipynb": work}), tmp_path / "marks.csv")
    assert present(rows["ada"]) == {"5.1": "correct"}


def test_a_lesson_without_exercises_is_refused(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main([str(tmp_path), "--lessons", "2", "0"])
    assert re.search(r"--lessons: invalid choice: '?0'? .choose from '?1", capsys.readouterr().err)
