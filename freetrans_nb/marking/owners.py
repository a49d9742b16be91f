"""Decide whose files are whose.

Three sources can tell, and each overrules those after it:

1. the lecturer, with --student or --as;
2. the table of marks: of several names that a path offers, one that has a row wins;
3. the look of the paths. Where this leaves a choice, the name is a guess. The lecturer is told,
   and table.py lets no guess replace a mark.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from . import names
from .files import Entry, Refused
from .names import Label
from .submissions import Submission, is_work

COURSE_FOLDERS = {"notebooks", "freetrans-course", "freetrans-nb"}  # these name no student
Folder = tuple[str, ...]  # the parts of its path, below what the lecturer named


def collect(
    path: Path,
    found: list[Entry],
    wanted: set[int],
    layout: str | None = None,
    student: str | None = None,
    has_row: Callable[[str], bool] = lambda name: False,
) -> tuple[str, list[Submission]]:
    """The layout, "student" or "class", and the submissions among what was `found` in `path`."""
    if not any(map(is_work, found)) and not (found and layout == "class"):
        causes = "".join(f"\n{entry.path} {entry.flaw}." for entry in found if entry.flaw)
        raise Refused(f"{path} holds no notebook. Name a folder with .ipynb files in it.{causes}")
    pile = Pile(path.resolve(), found, wanted, layout == "class", has_row)
    if student or layout == "student":
        return "student", [pile.of_one_student(student)]
    folder = pile.class_folder()
    submissions = [pile.of_one_student()] if folder is None else pile.of_a_class(folder)
    doubts = [pair for s in submissions for pair in islice(s.rivals(), 1)]
    # With `--as class`, a few students may have two notebooks for one lesson. If most do, each
    # folder probably holds a group of students.
    if len(doubts) > (len(submissions) / 2 if layout else 0):
        as_class = f"- If each file or folder in {path} is one student's, add: --as class\n"
        raise Refused(
            f"{doubts[0]} are the same lesson, and could be two students' work.\n"
            f"- If {path} holds a folder for each group or week, mark each of those in turn, "
            f"with the same --csv FILE.\n{'' if layout else as_class}"
            "- If a folder is all one student's work, mark it alone, with: --as student"
        )
    if not layout and folder is None and submissions[0].may_be_several():
        submissions[0].notes.append("If these files are from several students, add: --as class")
    return layout or ("student" if folder is None else "class"), submissions


class Pile:
    """All that was `found` in `path`, before it is divided among the students."""

    def __init__(
        self,
        path: Path,
        found: list[Entry],
        wanted: set[int],
        as_class: bool,
        has_row: Callable[[str], bool],
    ) -> None:
        self._path, self._found, self._wanted = path, found, wanted
        self._as_class, self._has_row = as_class, has_row
        self._work = [entry.parts for entry in found if is_work(entry)]
        own_name = path.name if path.is_dir() else names.anywhere(path.name)
        self._own_name = "" if as_class else own_name  # a class's folder is named after no student
        self._labels = self._believable(
            names.from_platform({*path.parts[-2:], *(p for entry in found for p in entry.parts)})
        )

    def class_folder(self) -> Folder | None:
        """The folder with a file or folder for each student, or None if all is one student's."""
        shared = names.common_start([parts[:-1] for parts in self._work])  # holds all the work
        below = [parts[len(shared) :] for parts in self._work]
        if self._as_class and len({names.in_front(top) for top, *rest in below if not rest}) > 1:
            return shared
        # Whose each notebook would be, if `shared` were the class's folder.
        owners = [self._owner(top, top if rest else names.in_front(top)) for top, *rest in below]
        # If the table knows none of those, it may know a student on the way to `shared`.
        listed = [
            depth for depth, name in enumerate([self._own_name, *shared]) if self._has_row(name)
        ]
        if listed and not any(owner.platform or self._has_row(owner.student) for owner in owners):
            return self._fork(shared[: listed[0]])
        # One student may have a few copies in folders or under other names, so ask for a majority.
        named = [owner for owner in owners if owner.student]
        if len(set(named)) > 1 and 2 * len(named) > len(owners):
            return shared
        # With --as class, a folder is one student's only if its files' names tell nobody apart.
        is_plain = len(below) == 1 or all(names.lesson_named(parts[-1]) for parts in below)
        may_be_one = not self._as_class or is_plain and not COURSE_FOLDERS.issuperset(shared)
        return self._fork(shared, otherwise=None if may_be_one else shared)

    def of_a_class(self, folder: Folder) -> list[Submission]:
        """Take each file or folder in `folder`, or beside it, for one student's work."""
        groups: dict[Label, list[Entry]] = defaultdict(list)
        for entry in self._found:
            place = entry.parts[_depth(entry, folder) :]
            if place not in ((), ("index.html",)):  # Brightspace adds an index
                name = place[0] if place[1:] or entry.is_folder else names.anywhere(place[0])
                owner = self._owner(place[0], name)
                groups[owner if owner.id else Label(owner.student)].append(
                    self._as_sent(entry, place[:1])
                )
        offers = {owner: _offered(files, len(folder) + 1) for owner, files in groups.items()}
        namesakes = Counter(owner.student for owner in groups)
        # A name that two students' paths offer, such as "My course", is neither's.
        claims = namesakes + Counter(name for offer in offers.values() for name in set(offer))
        return [
            self._submission(
                groups[owner],
                likely=[owner.numbered if namesakes[owner.student] > 1 else owner.student],
                others=[name for name in offers[owner] if claims[name] == 1],
                label=owner,
            )
            for owner in sorted(groups, key=lambda owner: (owner.student.casefold(), owner))
        ]

    def of_one_student(self, stated: str | None = None) -> Submission:
        """Take everything for the work of one student, whose name the lecturer may have stated."""
        senders = {self._sender(parts) for parts in self._work}
        sender = senders.pop() if len(senders) == 1 else Label("")
        files = [self._as_sent(e, e.parts if sender.platform else ()) for e in self._found]
        if stated:
            return self._submission(files, [stated], [], Label(""))
        own = self._owner(self._path.name, self._own_name)
        parent = self._owner(self._path.parent.name, self._path.parent.name)
        front, *folders = _offered(files)
        if self._path.is_dir() or self._as_class:  # a folder such as late/ often holds theirs
            offered = [front, *folders, own.student]
        else:  # a file is often named after its student, unless it has only the lesson's name
            offered = [front, own.student, *folders, parent.student]
            offered = [name for name in offered if name != self._path.name]
            sender = own if own.platform else sender
        offered = [name for name in offered if name and name not in COURSE_FOLDERS]
        likely = [sender.student] if sender.platform else offered or [parent.student]
        label = next((x for x in (sender, own, parent) if x.platform), sender)
        return self._submission(files, likely, [*offered, parent.student], label)

    def _submission(
        self, files: list[Entry], likely: list[str], others: list[str], label: Label
    ) -> Submission:
        """The files under the `likely` name that has a row, or else under the first of them.

        One of the `others` is taken only if it has a row, and none of the likely names has.
        """
        best = [*filter(self._has_row, likely)] or [*filter(self._has_row, others), *likely]
        name, *rivals = dict.fromkeys(best)
        submission = Submission(name, files, self._wanted)
        if label.id and name in (label.student, label.numbered):
            submission.label = label
        if rivals:
            submission.guess = f"{' or '.join([name, *rivals])}, in {self._path.parent.name}"
            submission.notes.append(
                f"Taken for the work of '{name}', not of {' or '.join(map(repr, rivals))}. "
                "To say whose it is, mark it alone with: --student NAME"
            )
        senders = {self._sender(entry.path.split("/")) for entry in files}
        if len(numbered := sorted(sender.numbered for sender in senders if sender.id)) > 1:
            submission.notes.append(f"This joins the files of {' and '.join(numbered)}.")
        return submission

    def _fork(self, folder: Folder, otherwise: Folder | None = None) -> Folder | None:
        """The first folder on the way to `folder` that holds something else too.

        If only one student of a class has handed in notebooks, the others' PDFs lie there.
        """
        depths = {depth for e in self._found if (depth := _depth(e, folder)) < len(e.parts)}
        forks = [k for k, name in enumerate(folder) if k in depths and name not in COURSE_FOLDERS]
        return folder[: forks[0]] if forks else otherwise

    def _believable(self, labels: dict[str, Label]) -> dict[str, Label]:
        """The labels, less those that only look like Canvas's, as MATH_301_20231001_ does.

        That shows when the table has the whole name. With --as class it shows too when the labels
        would make one student of everybody, or of two files for one lesson.
        """
        work = {part: labels[part][:2] for parts in self._work for part in parts if part in labels}
        lessons = Counter((who, names.lesson_named(name)) for name, who in work.items())
        false = {who for name, who in work.items() if self._has_row(names.anywhere(name))}
        if self._as_class:
            false |= {who for (who, lesson), files in lessons.items() if lesson and files > 1}
            false |= {*work.values()} if len({*work.values()}) == 1 < len(work) else set()
        return {n: x for n, x in labels.items() if x.platform != "Canvas" or x[:2] not in false}

    def _owner(self, part: str, otherwise: str) -> Label:
        """Whom a platform's prefix on this part of a path names, without the upload's details."""
        return self._labels.get(part, Label(otherwise))._replace(rest="", sent="")

    def _sender(self, parts: Sequence[str]) -> Label:
        """Whom the first prefix in a path names, if it has one."""
        return self._owner(next(filter(self._labels.get, parts), ""), "")

    def _as_sent(self, entry: Entry, parts: Sequence[str]) -> Entry:
        """The entry without what a platform has added to these parts of its path."""
        labels = {part: self._labels[part] for part in parts if part in self._labels}
        bare = tuple(filter(None, (labels[p].rest if p in labels else p for p in entry.parts)))
        sent = next((label.sent for label in labels.values()), "")
        return replace(entry, parts=bare or entry.parts, sent=sent)


def _offered(files: list[Entry], depth: int = 0) -> list[str]:
    """The names that all the notebooks share, from `depth` on in their paths.

    First is what stands before the lesson's name, or "". Then come the folders, innermost first.
    """
    paths = [entry.parts for entry in files if is_work(entry)]
    fronts = {names.in_front(parts[-1]) for parts in paths}
    folders = names.common_start([parts[depth:-1] for parts in paths])
    return [fronts.pop() if len(fronts) == 1 else "", *reversed(folders)]


def _depth(entry: Entry, folder: Folder) -> int:
    """How many leading parts an entry's path has in common with `folder`."""
    return len(names.common_start([entry.parts, folder]))
