"""Copies of a figure, made by `pickle`, which is matplotlib's own way to copy one.

A lab may keep *parts* of its figure, such as a line or a second axis, as in `self.line = ...`.
The same parts of each new copy take their place. All else that the lab keeps is left alone.
"""

import io
import pickle
from contextlib import suppress
from types import FunctionType, MethodType, SimpleNamespace
from typing import Any

import numpy as np
from matplotlib.cbook import CallbackRegistry


class Copier(pickle.Pickler):
    """Makes copies of `original` as it is now, and hands their parts to `owner`."""

    def __init__(self, original: Any, owner: object) -> None:
        self._owner, self._file = owner, io.BytesIO()
        self._module = type(owner).__module__  # where the owner's own code is defined
        self._found: dict[int, Any] = {}  # by `id`, everything that pickle comes across
        super().__init__(self._file)
        self.dump(original)
        self._first = self._last = [thing for thing in self._found.values() if _is_part(thing)]
        self.dump(self._first)

    def persistent_id(self, thing: Any) -> int | None:
        """Tell pickle to share code with the copies, since it cannot copy a lambda."""
        self._found[id(thing)] = thing
        foreign_method = isinstance(thing, MethodType) and not _is_part(thing.__self__)
        return id(thing) if isinstance(thing, FunctionType | type) or foreign_method else None

    def copy(self) -> Any:
        """A fresh copy of the original."""
        reader = _Reader(io.BytesIO(self._file.getvalue()))
        reader.shared = self._found
        copy, parts = reader.load(), reader.load()
        twins = {
            id(old): new
            for olds in (self._first, self._last)
            for old, new in zip(olds, parts, strict=True)
        }
        self._follow(self._owner, twins)
        # pickle drops callbacks, such as the one by which a colour bar follows its image.
        for old, new in zip(self._first, parts, strict=True):
            for signal, listeners in old.callbacks.items() if type(old) is CallbackRegistry else ():
                for listener in list(listeners.values()):
                    new.connect(signal, self._follow(listener(), twins))
        self._last = parts
        return copy

    def _follow(self, value: Any, twins: dict[int, Any]) -> Any:
        """The twin of a part. Anything else stays, but the parts inside it give way to theirs."""
        if id(value) in twins:
            return twins[id(value)]
        if type(value) is tuple:
            return tuple(self._follow(item, twins) for item in value)
        if isinstance(value, MethodType):
            return MethodType(value.__func__, self._follow(value.__self__, twins))
        twins[id(value)] = value  # look inside it only once, as it may contain itself
        if isinstance(value, SimpleNamespace) or type(value).__module__ == self._module:
            self._follow(getattr(value, "__dict__", None), twins)
        if isinstance(value, FunctionType) and value.__module__ == self._module:
            for variable in value.__closure__ or ():  # such as `ax`, in a lambda made by `setup`
                with suppress(ValueError):  # it has no value yet
                    variable.cell_contents = self._follow(variable.cell_contents, twins)
        for key in _keys(value):
            if (twin := self._follow(value[key], twins)) is not value[key]:
                value[key] = twin
        return value


class _Reader(pickle.Unpickler):
    shared: dict[int, Any]

    def persistent_load(self, key: int) -> Any:
        return self.shared[key]


def _is_part(thing: Any) -> bool:
    """Whether this is one of matplotlib's objects."""
    return any(kind.__module__.startswith("matplotlib") for kind in type(thing).__mro__)


def _keys(value: Any) -> list[Any]:
    """The places in a dictionary, a list or an array of objects. Anything else has none."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        return list(np.ndindex(value.shape))
    if isinstance(value, list):
        return list(range(len(value)))
    return list(value) if isinstance(value, dict) else []
