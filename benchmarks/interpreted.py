"""A traced JAX program run by NumPy, an operation at a time, which also counts its arithmetic.

It is the baseline of the models that have no version written for NumPy. Repeated and unused operations are removed,
and each array is freed after its last use. Nothing works in place, so it is slower than code written for NumPy:
the table shows by how much, on storm-cycle.
"""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import jax
import numpy as np
from jax.extend import core
from scipy import special

_NUMPY_NAMES = {"sub": "subtract", "mul": "multiply", "neg": "negative", "max": "maximum", "min": "minimum"}
_NUMPY_NAMES |= {"lt": "less", "le": "less_equal", "gt": "greater", "ge": "greater_equal", "eq": "equal"}
_NUMPY_NAMES |= {"ne": "not_equal", "and": "bitwise_and", "or": "bitwise_or", "not": "invert", "rem": "fmod"}
_NUMPY_NAMES |= {"shift_right_logical": "right_shift", "round": "rint"}
_SAME_NAMES = ("add", "abs", "exp", "expm1", "log", "log1p", "sqrt", "square", "floor", "ceil", "sign")
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, own) for name, own in (_NUMPY_NAMES | {name: name for name in _SAME_NAMES}).items()},
    "div": lambda a, b: a / b if np.result_type(a).kind == "f" else np.trunc(a / b).astype(np.result_type(a)),
    "rsqrt": lambda a: 1 / np.sqrt(a),
    "erfc": special.erfc,
    "select_n": lambda chosen, a, b: np.where(chosen, b, a),
    "clamp": lambda low, a, high: np.minimum(np.maximum(a, low), high),
}
_CALLS = {"jit": "jaxpr", "custom_jvp_call": "call_jaxpr", "custom_vmap_call": "call"}
_REDUCTIONS = {"reduce_sum": np.sum, "reduce_max": np.max, "reduce_or": np.any}


class Interpreted:
    """A function of flat arrays. `operations` adds up the elements that arithmetic has made, if it `counts`."""

    def __init__(self, closed: Any, counts: "Interpreted | bool" = False) -> None:
        self.operations, self._counter = 0, self if counts is True else counts
        self._start: list[Any] = [None] * len(closed.jaxpr.invars)
        self._known: dict[Any, Any] = {}
        self._never: set[int] = set()
        self._steps: list[tuple[Callable[..., Any], list[int], list[int]]] = []
        self._results = self._inline(closed, list(range(len(self._start))))
        needed, self._program = set(self._results), []
        for run, reads, writes in reversed(self._steps):
            if needed.intersection(writes):
                self._program.append((run, reads, writes, set(reads) - needed))
                needed.update(reads)
        self._program.reverse()

    def __call__(self, *arguments: Any) -> list[Any]:
        values = [*arguments, *self._start[len(arguments) :]]
        for run, reads, writes, last_uses in self._program:
            result = run(*[values[place] for place in reads])
            for place, value in zip(writes, result if type(result) is list else (result,), strict=True):
                values[place] = value
            for place in last_uses:
                values[place] = None
        return [values[place] for place in self._results]

    def _place(self, value: Any = None) -> int:
        self._start.append(value)
        return len(self._start) - 1

    def _inline(self, closed: Any, arguments: Sequence[int]) -> list[int]:
        places = dict(zip(closed.jaxpr.invars, arguments, strict=True))
        places |= {v: self._place(np.asarray(c)) for v, c in zip(closed.jaxpr.constvars, closed.consts, strict=True)}

        def place_of(atom: Any) -> int:
            if not isinstance(atom, core.Literal):
                return places[atom]
            value = np.asarray(atom.val, atom.aval.dtype)[()]
            return self._known.setdefault((value.dtype, value.tobytes()), self._place(value))

        for equation in closed.jaxpr.eqns:
            places.update(zip(equation.outvars, self._add(equation, list(map(place_of, equation.invars))), strict=True))
        return list(map(place_of, closed.jaxpr.outvars))

    def _add(self, equation: Any, reads: list[int]) -> list[int]:
        name = equation.primitive.name
        if name in _CALLS:
            return self._inline(equation.params[_CALLS[name]], reads)
        # `computed_once` divides by a one that it picks by x < x, which is for XLA alone.
        if name == "stop_gradient" or (name == "div" and reads[1] in self._never):
            return reads[:1]
        if (
            key := (name, repr([p if _is_plain(p) else id(p) for p in equation.params.values()]), *reads)
        ) in self._known:
            return self._known[key]
        writes = self._known[key] = [self._place() for _ in equation.outvars]
        if (name == "lt" and reads[0] == reads[1]) or (reads and reads[0] in self._never):
            self._never.update(writes)
        run = self._loop(name, equation.params) if name in ("scan", "while") else _operation(equation)
        if self._counter and name in (*_ARITHMETIC, "integer_pow"):
            run = functools.partial(self._counted, run, equation.outvars[0].aval.size)
        self._steps.append((run, reads, writes))
        return writes

    def _counted(self, run: Callable[..., Any], size: int, *arguments: Any) -> Any:
        self._counter.operations += size
        return run(*arguments)

    def _loop(self, name: str, p: dict[str, Any]) -> Callable[..., list[Any]]:
        body = Interpreted(p["jaxpr" if name == "scan" else "body_jaxpr"], self._counter)
        goes_on = Interpreted(p["cond_jaxpr"]) if name == "while" else None

        def repeat(*values: Any) -> list[Any]:
            first, last = p["cond_nconsts"], p["cond_nconsts"] + p["body_nconsts"]
            state = list(values[last:])
            while goes_on(*values[:first], *state)[0]:
                state = body(*values[first:last], *state)
            return state

        def scan(*values: Any) -> list[Any]:
            first, carried, order = p["num_consts"], p["num_carry"], -1 if p["reverse"] else 1
            state, rows = values[first : first + carried], []
            for step in range(p["length"])[::order]:
                found = body(*values[:first], *state, *(each[step] for each in values[first + carried :]))
                state = found[:carried]
                rows.append(found[carried:])
            return [*state, *(np.stack(column[::order]) for column in zip(*rows, strict=True))]

        return scan if name == "scan" else repeat


def _is_plain(parameter: Any) -> bool:
    return not isinstance(parameter, core.Jaxpr | core.ClosedJaxpr)


def _operation(equation: Any) -> Callable[..., Any]:
    name, p, out = equation.primitive.name, equation.params, equation.outvars[0].aval
    if name in _ARITHMETIC:
        return _ARITHMETIC[name]
    if name in _REDUCTIONS:
        return functools.partial(_REDUCTIONS[name], axis=p["axes"])
    if name == "broadcast_in_dim":
        sizes = dict(zip(p["broadcast_dimensions"], equation.invars[0].aval.shape, strict=True))
        shape = [sizes.get(axis, 1) for axis in range(out.ndim)]
        return lambda a: np.broadcast_to(a.reshape(shape), out.shape)
    if name == "slice":
        cut = tuple(map(slice, p["start_indices"], p["limit_indices"], p["strides"] or [1] * out.ndim))
        return lambda a: a[cut]
    others: dict[str, Callable[..., Any]] = {
        "convert_element_type": lambda a: a.astype(out.dtype, copy=False),
        "integer_pow": lambda a: a ** p["y"],
        "complex": lambda a, b: a + 1j * b,
        "real": np.real,
        "imag": np.imag,
        "reshape": lambda a: a.reshape(out.shape),
        "squeeze": lambda a: a.reshape(out.shape),
        "transpose": lambda a: a.transpose(p["permutation"]),
        "rev": lambda a: np.flip(a, p["dimensions"]),
        "stack": lambda *parts: np.stack(parts, p["axis"]),
        "concatenate": lambda *parts: np.concatenate(parts, p["dimension"]),
        "split": lambda a: np.split(a, np.cumsum(p["sizes"])[:-1], p["axis"]),
        "dynamic_slice": lambda a, *starts: a[_window(a, starts, out.shape)],
        "dynamic_update_slice": _updated,
        "gather": functools.partial(_gather, p, out.shape),
    }
    return others.get(name) or functools.partial(_by_jax, equation)


def _window(array: Any, starts: Sequence[Any], shape: Sequence[int]) -> tuple[slice, ...]:
    firsts = (min(max(int(at), 0), whole - size) for at, whole, size in zip(starts, array.shape, shape, strict=True))
    return tuple(slice(first, first + size) for first, size in zip(firsts, shape, strict=True))


def _updated(array: Any, part: Any, *starts: Any) -> Any:
    (copy := array.copy())[_window(array, starts, part.shape)] = part
    return copy


def _gather(p: dict[str, Any], shape: tuple[int, ...], array: Any, starts: Any) -> Any:
    numbers, ramps = p["dimension_numbers"], np.indices(shape, sparse=True)
    batch_axes = [axis for axis in range(len(shape)) if axis not in numbers.offset_dims]
    dropped = (*numbers.collapsed_slice_dims, *numbers.operand_batching_dims)
    index: list[Any] = [0] * array.ndim
    for axis, own in zip((a for a in range(array.ndim) if a not in dropped), numbers.offset_dims, strict=True):
        index[axis] = ramps[own]
    for axis, own in zip(numbers.operand_batching_dims, numbers.start_indices_batching_dims, strict=True):
        index[axis] = ramps[batch_axes[own]]
    for place, axis in enumerate(numbers.start_index_map):
        first = np.clip(starts[..., place], 0, array.shape[axis] - p["slice_sizes"][axis])
        index[axis] = index[axis] + np.expand_dims(first, numbers.offset_dims)
    return np.broadcast_to(array[tuple(index)], shape)


def _by_jax(equation: Any, *arguments: Any) -> Any:
    """The few that are left, such as random bits, go to JAX."""
    found = equation.primitive.bind(*arguments, **equation.params)
    found = found if equation.primitive.multiple_results else [found]
    return [each if jax.dtypes.issubdtype(each.dtype, jax.dtypes.prng_key) else np.asarray(each) for each in found]
