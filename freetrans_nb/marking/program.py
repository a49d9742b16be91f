"""Find the statements of a notebook that an answer needs.

An answer may use the lesson's functions and data, so its cell alone is not enough. But labs,
figures and experiments are slow, may fail, and do not bear on it.
"""

import re
from collections import defaultdict

from .statements import Statement, statements

Links = dict[str, set[str]]


class Program:
    """The code cells of a notebook, counted from 1."""

    def __init__(self, cells: list[str]) -> None:
        self.statements: list[Statement] = []
        self.broken: dict[str, str] = {}  # what is wrong with a cell, and its source
        for number, source in enumerate(cells, start=1):
            try:
                self.statements += statements(source, number)
            except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
                line = (getattr(error, "text", None) or "").strip()
                cause = f"{type(error).__name__}: {getattr(error, 'msg', error)}"
                self.broken[f"Code cell {number} is not Python ({cause}): {line}"] = source

        self._uses: Links = defaultdict(set)  # calling this may read those
        self._alters: Links = defaultdict(set)  # calling this may change those
        self._shares: Links = defaultdict(set)  # changing this may change those
        self._data = {name for s in self.statements for name in s.binds - s.defines - s.imports}
        for statement in self.statements:
            # After g = partial(f, 1), calling g reads what f does.
            carried = {name for read in statement.reads for name in self._uses.get(read, ())}
            for name in statement.binds | self._touched(statement):
                self._uses[name] |= statement.reads_later | carried
            for name in statement.binds:
                self._shares[name] |= statement.shares & self._data
            for name in statement.defines:
                self._alters[name] |= self._touched(statement)

    def plans(self, name: str) -> list[list[Statement]]:
        """The ways to arrive at the answer `name`; none if there is only a stub, or nothing.

        The last definition counts. It is taken as it stands at its `check`, and then as it stands
        at the end, for a student may have run a cell further down first.
        """
        binders = [s for s in self.statements if name in s.binds]
        written = [s for s in binders if name in s.defines and not s.is_stub]
        if not written and (not binders or binders[-1].is_stub):
            return []
        last = (written or binders)[-1]
        code = [s for s in self.statements if not (s.is_stub and name in s.binds)]
        after = code[code.index(last) :]
        ends = [s for s in after if name in s.checks] or [s for s in after if s.cell == last.cell]
        early, late = self._needed(name, code[: code.index(ends[-1]) + 1]), self._needed(name, code)
        return [early] if late == early else [early, late]

    def has_stub(self, name: str) -> bool:
        return any(s.is_stub and name in s.binds for s in self.statements)

    def syntax_error(self, name: str) -> str | None:
        """What is wrong with a cell that tries to define `name`."""
        pattern = re.compile(rf"\bdef\s+{name}\b")
        return next((flaw for flaw, source in self.broken.items() if pattern.search(source)), None)

    def _needed(self, name: str, code: list[Statement]) -> list[Statement]:
        """Walk backwards, with the names whose values still matter."""
        wanted, needed = _closure({name}, self._uses), []
        for statement in reversed(code):
            if statement.always or wanted & (statement.binds | self._changed(statement)):
                needed.append(statement)
                wanted -= statement.replaces
                wanted |= _closure(statement.reads, self._uses)
        return needed[::-1]

    def _touched(self, statement: Statement) -> set[str]:
        return statement.stores_in | (statement.hands_over & self._data)

    def _changed(self, statement: Statement) -> set[str]:
        called = _closure(statement.reads, self._uses)
        indirectly = {name for function in called for name in self._alters.get(function, ())}
        return _closure(self._touched(statement) | indirectly, self._shares)


def _closure(names: set[str], links: Links) -> set[str]:
    found, new = set(names), set(names)
    while new := {linked for name in new for linked in links.get(name, ())} - found:
        found |= new
    return found
