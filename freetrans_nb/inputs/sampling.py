"""Turn a user's data, a number or any function of the coordinates, into arrays of values.

Throughout, `name` is what an error message calls the data, such as "f" or "g".
"""

import inspect
from typing import Any, SupportsFloat

import numpy as np

from .aliases import Array, Data, Function, Points


def check_data(data: Any, name: str, dim: int) -> None:
    """Raise an error unless `data` is a real number or a function of `dim` coordinates."""
    axes = ", ".join("xyz"[:dim])
    example = f"lambda {axes}: ..."
    if getattr(data, "free_symbols", None):
        raise TypeError(
            f"{name} is a SymPy expression; convert it with sympy.lambdify([{axes}], expression)."
        )
    if callable(data):
        if not _takes(_of_coordinates(data), dim):
            raise TypeError(
                f"{name} must take {dim} argument{'s' if dim > 1 else ''}, one for each "
                f"coordinate of the domain; write it as {example}"
            )
    elif not (isinstance(data, SupportsFloat) or np.isscalar(data) or np.iterable(data)):
        raise TypeError(
            f"{name} is of type {type(data).__name__}; pass a number or a function, {example}"
        )
    elif (values := real_array(data, name)).size != 1:
        raise TypeError(
            f"{name} is an array, which does not say where its values lie; pass a number, a "
            f"function, or scipy.interpolate.RegularGridInterpolator([{axes}], values)."
        )
    elif not np.isfinite(values):
        raise ValueError(f"{name} is {data!s} everywhere; pass a finite number.")


def sample(data: Data, points: Points, name: str) -> Array:
    """The values of `data` at `points`, all of which must be real and finite."""
    return require_finite(_evaluate(data, points, name, required=True), points, name)


def sample_where_defined(data: Data, points: Points, name: str) -> Array:
    """The values of `data` at `points`, with NaN wherever it has no real, finite value."""
    values = _evaluate(data, points, name, required=False)
    return np.where(np.isfinite(values), values, np.nan)


def require_finite(values: Array, points: Points, name: str) -> Array:
    """Return `values`, or raise ValueError with the first point where one is NaN or infinite."""
    bad = np.flatnonzero(~np.isfinite(values))
    if bad.size:
        raise ValueError(
            f"{name} is {values[bad[0]]} at {place(points, bad[0])}, where the scheme reads it; "
            "give it a finite, unmasked value there."
        )
    return values


def real_array(values: Any, name: str) -> Array:
    """`values` as an array of floats. A masked entry is NaN, and an imaginary part an error."""
    try:
        array = np.asarray(values)  # this uncovers whatever a mask hides
        if array.dtype.kind in "biuf" or (array.dtype.kind == "O" and None not in array.flat):
            return np.where(np.ma.getmask(values), np.nan, array.astype(float))
    except (TypeError, ValueError):
        raise TypeError(
            f"{name} is not a regular array of real numbers; check its entries and brackets."
        ) from None
    found = "complex" if array.dtype.kind == "c" else "not numeric"
    raise TypeError(f"{name} is {found}; use real numbers only.")


def _takes(function: Function, count: int) -> bool:
    """Whether `function` can be called with `count` arguments."""
    if isinstance(function, np.ufunc):  # np.sin(x, y) would quietly write its result into y
        return function.nin == count
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # some built-in functions publish no signature
        pass
    return True


def _of_coordinates(function: Any) -> Function:
    """Wrap SciPy's interpolators so that they are called as f(x, y, ...), like other data.

    Some of them expect one array of points, and others would make a grid of their arguments.
    """
    families = {family.__name__ for family in type(function).__mro__}
    if families & {"RegularGridInterpolator", "RBFInterpolator", "NdBSpline", "NdPPoly"}:
        return lambda *x: function(np.column_stack(x))
    if families & {"BivariateSpline", "SphereBivariateSpline"}:
        return lambda x, y: function.ev(x, y)
    return function


def _evaluate(data: Data, points: Points, name: str, required: bool) -> Array:
    """`data` at the points: in one call on whole arrays if that works, else point by point."""
    if not callable(data):
        return np.full(points[0].shape, real_array(data, name).item())
    function = _of_coordinates(data)
    with np.errstate(all="ignore"):
        try:
            values = real_array(function(*(x.copy() for x in points)), name)
            # One number may not mean a constant: np.linalg.norm([x, y]) also returns just one.
            if values.shape == points[0].shape:
                return values
        except Exception:  # a function with math.sin or `if x > 0` takes one point at a time
            pass
        return _point_by_point(function, points, name, required)


def _point_by_point(function: Function, points: Points, name: str, required: bool) -> Array:
    """Call `function` at each point. A failure is an error if `required`, and else gives NaN."""
    values = np.full(points[0].shape, np.nan)
    for k, point in enumerate(zip(*(x.tolist() for x in points), strict=True)):
        try:
            values[k] = _real_number(function(*point))
        except Exception as error:
            if required:
                raise ValueError(
                    f"{name} fails at {place(points, k)} ({type(error).__name__}: {error}); "
                    "make it return one real number there."
                ) from error
    return values


def _real_number(value: Any) -> float:
    """What a user's function returned, as a float; or an error that says what is wrong with it."""
    if isinstance(value, float | int):
        return value
    if value is None:
        raise TypeError("it returned None, so a `return` may be missing")
    if np.size(value) != 1:
        raise TypeError(f"it returned an array of shape {np.shape(value)}")
    value = np.nan if np.ma.is_masked(value) else np.asarray(value).item()
    if isinstance(value, str):
        raise TypeError("it returned text")
    if np.iscomplexobj(value) and value.imag != 0:
        raise ValueError(f"it returned the complex number {value:.3g}")
    return float(np.real(value))


def place(points: Points, k: int | np.intp, digits: int = 6) -> str:
    """The k-th point as text for a message, such as "x = 0.5, y = 1"."""
    return ", ".join(f"{axis} = {x[k]:.{digits}g}" for axis, x in zip("xyz", points, strict=False))
