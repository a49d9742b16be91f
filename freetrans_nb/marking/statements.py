"""Split a cell into statements, and say which names each one reads and writes."""

import ast
import symtable
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field

from IPython.core.inputtransformer2 import TransformerManager

WRAPPERS = {"time", "capture", "prun"}  # magics that just run the code they are given
LOADERS = {"run", "writefile", "pylab"}  # magics that may define anything
OPAQUE = {"exec", "globals"}
HARMLESS = {"check", "grade", "print", "display", "labs", "plt", "fig", "ax"}


@dataclass(eq=False)
class Statement:
    """A statement at the top level of a cell. All names are global ones."""

    source: str
    cell: int
    reads: set[str] = field(default_factory=set)
    reads_later: set[str] = field(default_factory=set)  # in the functions that it defines
    binds: set[str] = field(default_factory=set)
    replaces: set[str] = field(default_factory=set)  # binds these whatever they were before
    defines: set[str] = field(default_factory=set)  # with `def`
    imports: set[str] = field(default_factory=set)
    stores_in: set[str] = field(default_factory=set)  # as in x[0] = 1
    hands_over: set[str] = field(default_factory=set)  # as in x.append(1), or fill(x)
    shares: set[str] = field(default_factory=set)  # what it binds may be a part of these
    checks: set[str] = field(default_factory=set)
    is_stub: bool = False
    always: bool = False  # its effect cannot be told


def statements(source: str, cell: int) -> list[Statement]:
    """The statements of a cell. Shell commands and most magics are left out."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # such as a student's invalid escape sequences
        return [_described(node, cell) for node in _nodes(source)]


def _nodes(source: str) -> Iterator[ast.stmt]:
    try:
        tree = ast.parse(source)
    except SyntaxError:
        tree = ast.parse(TransformerManager().transform_cell(source))
    for node in tree.body:
        name, *arguments = _magic(node) or [""]
        if name in WRAPPERS:
            yield from _nodes(arguments[-1])
        elif not name or name in LOADERS:
            yield node


def _magic(node: ast.stmt) -> list[str]:
    """The name and the arguments of a magic, as IPython writes it in Python."""
    match node:
        case ast.Expr(ast.Call(ast.Attribute(ast.Call(ast.Name("get_ipython")), kind), arguments)):
            texts = [str(a.value) for a in arguments if isinstance(a, ast.Constant)]
            return texts if kind.endswith("_magic") and texts else ["!"]
    return []


def _described(node: ast.stmt, cell: int) -> Statement:
    found = Statement(ast.unparse(node), cell, always=bool(_magic(node)))
    # Only a notebook allows `await` outside a function.
    top = symtable.symtable(found.source.replace("await ", ""), "cell", "exec")
    found.reads = {s.get_name() for s in top.get_symbols() if s.is_referenced()}
    found.imports = {s.get_name() for s in top.get_symbols() if s.is_imported()}
    found.binds = {s.get_name() for s in top.get_symbols() if s.is_assigned()} | found.imports
    for symbol in _inner_symbols(top):
        if symbol.is_global():
            found.reads_later.add(symbol.get_name())
            if symbol.is_assigned():
                found.stores_in.add(symbol.get_name())
    if not isinstance(node, ast.FunctionDef):
        found.reads |= found.reads_later  # a comprehension or a class body runs at once
    if isinstance(node, ast.Assign | ast.FunctionDef | ast.ClassDef | ast.ImportFrom):
        found.replaces = found.binds
    for part in ast.walk(node):
        _note(part, found)
    visible = found.reads | found.reads_later | found.binds
    found.stores_in &= visible
    found.hands_over &= visible
    found.defines &= found.binds
    found.always |= bool(found.reads & OPAQUE)
    found.is_stub = _is_stub(node)
    return found


def _inner_symbols(table: symtable.SymbolTable) -> Iterator[symtable.Symbol]:
    for child in table.get_children():
        yield from child.get_symbols()
        yield from _inner_symbols(child)


def _note(node: ast.AST, found: Statement) -> None:
    match node:
        case ast.FunctionDef(name):
            found.defines.add(name)
        case ast.alias("*"):
            found.always = True
        case (
            ast.Subscript(ctx=ast.Store() | ast.Del()) | ast.Attribute(ctx=ast.Store() | ast.Del())
        ):
            found.stores_in.add(_root(node))
        case ast.AugAssign(ast.Name(name)) if name in found.binds:
            found.reads.add(name)
            found.stores_in.add(name)
        case ast.Assign(value=ast.Name() | ast.Subscript() | ast.Attribute() as whole):
            found.shares.add(_root(whole))
        case ast.For(iter=items):
            found.shares |= {name.id for name in ast.walk(items) if isinstance(name, ast.Name)}
        case ast.Call(ast.Name("check"), [ast.Constant(str(name)), *_]):
            found.checks.add(name)
        case ast.Expr(ast.Call(function, arguments, keywords)) if _root(function) not in HARMLESS:
            handed = [function, *arguments, *(keyword.value for keyword in keywords)]
            found.hands_over |= {_root(part) for part in handed if not isinstance(part, ast.Call)}
            found.always |= ast.unparse(function).startswith(("sys.path.", "sys.set", "os.chdir"))


def _root(node: ast.AST) -> str:
    """The x of x.y[0].z(), or nothing."""
    while isinstance(node, ast.Attribute | ast.Subscript | ast.Call):
        node = node.func if isinstance(node, ast.Call) else node.value
    return node.id if isinstance(node, ast.Name) else ""


def _is_stub(node: ast.stmt) -> bool:
    match node:
        case ast.FunctionDef(body=[ast.Raise(ast.AST() as error)]):
            return _root(error) == "NotImplementedError"
    return False
