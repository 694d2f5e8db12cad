"""Networks from arrays, frames and files."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _matrix, _native, _notebook, _selection, _stored
from ._arrays import Arrays, Floats, Positions
from ._ends import Ends
from ._errors import NotANetworkError, warn
from ._extras import is_series
from ._labels import Labels, Origin
from ._settings import whole
from ._wording import in_keywords

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl

Frame: TypeAlias = "pd.DataFrame | pd.Series[Any] | pl.DataFrame | pl.LazyFrame | Mapping[str, Any]"
FilePath: TypeAlias = str | os.PathLike[str]
Read = TypeVar("Read", bound=_native.Model | _native.NearModel)
Scalar = TypeVar("Scalar", bound=np.generic)


class Network:
    """A problem of generalized minimum-cost flow. It never changes; a `Solver` edits a copy.

    Minimise `sum(cost * x)` with `lower <= x <= upper`, where at each node what leaves, less
    `gain * x` of what enters, equals `supply`. Flow, cost and bounds are measured at the tail.

    Each argument is an array, or one number for all. Nodes and arcs count from 0, and `OUTSIDE`
    is the end of an arc that has no node there. There are as many nodes as `supply` has entries,
    or else as the arcs name. A demand is a negative supply, and a cost of `inf` closes an arc.

    Raises:
        ValueError: A value is unusable. The message names the argument and the row.
    """

    _model: _native.Model
    _origin: Origin

    def __init__(
        self,
        tail: ArrayLike,
        head: ArrayLike,
        cost: ArrayLike = 0,
        lower: ArrayLike = 0,
        upper: ArrayLike = math.inf,
        gain: ArrayLike = 1,
        supply: ArrayLike = 0,
    ) -> None:
        names = ["tail", "head", "cost", "lower", "upper", "gain"]
        columns = [tail, head, cost, lower, upper, gain]
        given = list(map(_arrays.numbers, names, columns))
        arc_count = next((len(values) for values in given if values.ndim), 1)
        tails, heads, costs, lowers, uppers, gains = (
            _arrays.spread(name, values, arc_count, "arcs")
            for name, values in zip(names, given, strict=True)
        )
        supplies = _arrays.numbers("supply", supply)
        node_count = len(supplies) if supplies.ndim else None
        ends = _arrays.ends("tail", tails, node_count), _arrays.ends("head", heads, node_count)
        if node_count is None:
            node_count = 1 + max(int(end.max(initial=-1)) for end in ends)
        supplies = _arrays.spread("supply", supplies, node_count, "nodes")
        self._model = _native.from_arrays(Arrays(*ends, costs, lowers, uppers, gains, supplies))
        self._origin = _origin_of_series(dict(zip(names, columns, strict=True)), supply)

    @classmethod
    def from_frames(
        cls,
        arcs: Frame | Sequence[Frame],
        nodes: Frame | Sequence[Frame] | None = None,
        *,
        maximize: bool = False,
        columns: Mapping[str, str | list[str]] | None = None,
        ignore: Iterable[str] | str = (),
    ) -> Self:
        """Reads arc tables, cost matrices or CALVIN links, and node tables, as `read` does files.

        Each argument is a frame or a list of them, and the arcs follow in that order. A missing
        value is an empty cell, and an index with a name is a column. The keywords are those
        of `read`.

        Raises:
            ValueError: A table is malformed or ambiguous. Rows count from 0.
        """
        from . import _frames

        tables, choices = _frames.Tables(arcs, nodes), _choices(maximize, columns, ignore)
        model = _heed(lambda: tables.read(choices))
        return cls._of(model, tables.origin(model))

    @classmethod
    def from_matrix(
        cls,
        cost: Any,
        supply: ArrayLike | Mapping[Any, float],
        demand: ArrayLike | Mapping[Any, float],
        gain: Any = 1,
        upper: Any = math.inf,
        *,
        lower: Any = 0,
        maximize: bool = False,
    ) -> Self:
        """A transport problem, whose `Result.plan` is a matrix like `cost`.

        The nodes are the rows and then the columns, and the arcs go row by row.

        Args:
            cost: An array, a SciPy sparse matrix, or a pandas or polars frame, with a row for each
                source. A cell that is missing, infinite or not stored is no route.
            supply: The most that each row sends, or one number for all.
            demand: What each column receives. A Series or a mapping goes by a frame's labels.
            gain: One number or a matrix, like `upper` and `lower`. A frame goes by its labels.
            maximize: Count the costs as profits, and make their sum greatest.

        Raises:
            ValueError: A value is unusable, or shapes or labels differ.
        """
        rates = {"lower": lower, "upper": upper, "gain": gain}
        arrays, layout, originals = _matrix.arrays(cost, supply, demand, rates, maximize)
        return cls._of(_native.from_arrays(arrays), {"matrix": layout, "nodes": originals})

    @classmethod
    def _of(cls, model: _native.Model, origin: Origin | None = None) -> Self:
        network = cls.__new__(cls)
        network._model, network._origin = model, origin or {}
        return network

    @property
    def node_count(self) -> int:
        """The number of nodes, or of a linear program's rows."""
        return self._model.node_count

    @property
    def arc_count(self) -> int:
        """The number of arcs, or of a linear program's columns."""
        return self._model.arc_count

    @property
    def node_names(self) -> list[Any]:
        """Each node's name; or else its position, or as text its number in a file."""
        self._nodes.is_order_known = True
        return list(self._nodes.all[: self.node_count].tolist())

    @property
    def arc_names(self) -> list[Any]:
        """Each arc's name, `i_j_k` for a CALVIN link; or else a number, as in `node_names`."""
        return list(self._arcs.all.tolist())

    @property
    def tail(self) -> Positions:
        """The position of the node that each arc leaves, or `OUTSIDE`."""
        return self._ends[0]

    @property
    def head(self) -> Positions:
        """The position of the node that each arc enters, or `OUTSIDE`."""
        return self._ends[1]

    @cached_property
    def cost(self) -> Floats:
        """Each arc's cost, in the input's units and sense."""
        return _frozen(self._model.costs())

    @property
    def lower(self) -> Floats:
        """Each arc's lower bound, in the input's units."""
        return self._bounds[0]

    @property
    def upper(self) -> Floats:
        """Each arc's upper bound, in the input's units."""
        return self._bounds[1]

    @cached_property
    def gain(self) -> Floats:
        """What arrives of each unit that an arc is sent."""
        return _frozen(self._model.gains())

    @cached_property
    def supply(self) -> Floats:
        """Each node's supply or row's right-hand side; 0 where a table gives a range or price."""
        return _frozen(self._model.supplies())

    def arc(self, tail: Hashable, head: Hashable) -> int:
        """The position of the arc between two nodes, given as `node_names` lists them.

        `None` and `OUTSIDE` are an end without a node.

        Raises:
            ValueError: There is no such arc, or there are several.
        """
        return int(self._by_ends.find([tail], [head])[0])

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> list[str]:
        """Writes a file that `read` and the command line solve to the same optimum.

        Args:
            path: The file, which is gzipped if its name ends in `.gz`. It is written whole or not
                at all.
            format: One of those of `read`; by default the name tells it.

        Returns:
            Notes on what the format changes, such as names that it has no place for. Where it can
            only hold a maximum as a negated minimum, that is also an `InputWarning`.

        Raises:
            OSError: The file cannot be written.
            ValueError: The format is unknown, or cannot hold the network.
        """
        notes = self._model.write(path, format)
        for note in notes:
            if "negated" in note:
                warn(note)
        return notes

    def to_svg(self, around: Hashable | None = None, radius: int = 1) -> str:
        """A picture of the data, or of the nodes within `radius` arcs of the node `around`.

        Raises:
            ValueError: The network is too large to draw whole.
        """
        return self._model.svg(self._part(around, radius))

    def _part(self, around: Hashable | None, radius: int) -> tuple[int, int] | None:
        if around is None:
            return None
        return self._nodes.position("around", around), whole("radius", radius)

    @cached_property
    def _ends(self) -> tuple[Positions, ...]:
        return tuple(map(_frozen, self._model.ends()))

    @cached_property
    def _bounds(self) -> tuple[Floats, ...]:
        return tuple(map(_frozen, self._model.bounds()))

    @cached_property
    def _nodes(self) -> Labels:
        model, originals = self._model, self._origin.get("nodes")
        names = model.node_names, model.has_numbers_as_node_names
        return Labels("node", model.node_count, model.first_number, *names, originals)

    @cached_property
    def _arcs(self) -> Labels:
        model, originals = self._model, self._origin.get("arcs")
        names = model.arc_names, model.has_numbers_as_arc_names
        return Labels("arc", model.arc_count, model.first_number, *names, originals)

    @cached_property
    def _by_ends(self) -> Ends:
        return Ends(self)

    @cached_property
    def _listed_nodes(self) -> Positions | None:
        """The position of each row's node, if a frame listed the nodes in another order."""
        try:
            listed = self._nodes.of_labels("nodes", self._origin["listed_nodes"].tolist())
        except (KeyError, ValueError):
            return None
        return None if np.array_equal(listed, np.arange(len(listed))) else listed

    def _warn_of_node_order(self) -> None:
        """For an array with a number a node, which could be laid beside the node table."""
        if (
            self._nodes.is_order_known
            or len(self._origin.get("listed_nodes", ())) != self.node_count
        ):
            return
        if self._listed_nodes is not None:
            warn(_selection.NODE_ORDER)

    def _routes(self) -> _matrix.Routes | None:
        if (layout := self._origin.get("matrix")) is None:
            return None
        return _matrix.Routes(layout, self.tail, self.head - layout["shape"][0])

    def __repr__(self) -> str:
        return f"<gainflow.Network: {self._model.size()}>"

    def _repr_html_(self) -> str:
        size = max(self.node_count, self.arc_count)
        return _notebook.page(self._model.size(), size, self.to_svg)

    def __getstate__(self) -> _stored.State:
        return _stored.pack(self._model.encode(), origin=self._origin)

    def __setstate__(self, state: _stored.State) -> None:
        self._model, self._origin = _native.Model.decode(_stored.unpack(state)), state["origin"]


class NearNetwork(Network):
    """A linear program that is a network only after presolve, or but for a few columns and rows.

    `read` returns one, and `solve` takes it. Its arcs are the columns and its nodes the rows, with
    their names, costs, bounds and right-hand sides. What needs an arc's ends or a basis raises
    `NotANetworkError`.
    """

    _near: _native.NearModel

    def __init__(self) -> None:
        raise TypeError("a NearNetwork comes from gainflow.read")

    def _keep(self, near: _native.NearModel) -> Self:
        self._near, self._model, self._origin = near, near.outline, {}
        return self

    @cached_property
    def gain(self) -> Floats:
        """Raises `NotANetworkError`."""
        needs_network("an arc's gain")

    @cached_property
    def _ends(self) -> tuple[Positions, ...]:
        needs_network("an arc's tail or head")

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> NoReturn:
        """Raises `NotANetworkError`."""
        needs_network("writing a file")

    def to_svg(self, around: Hashable | None = None, radius: int = 1) -> NoReturn:
        """Raises `NotANetworkError`."""
        needs_network("a picture")

    def __repr__(self) -> str:
        return f"<gainflow.NearNetwork: {self._near.size()}>"

    def _repr_html_(self) -> str:
        return _notebook.page(self._near.size(), 0, str)

    def __getstate__(self) -> _stored.State:
        return _stored.pack(self._near.encode())

    def __setstate__(self, state: _stored.State) -> None:
        self._keep(_native.NearModel.decode(_stored.unpack(state)))


def needs_network(what: str) -> NoReturn:
    """Refuses what has no meaning for a `NearNetwork`."""
    raise NotANetworkError(f"{what} needs a network, and this model is no network as it is written")


def network_of(model: _native.Model | _native.NearModel) -> Network:
    """The public side of a native model of either kind."""
    if isinstance(model, _native.NearModel):
        return NearNetwork.__new__(NearNetwork)._keep(model)
    return Network._of(model)


def read(
    path: str | os.PathLike[str],
    format: str | None = None,
    nodes: FilePath | Iterable[FilePath] | None = None,
    *,
    arcs: FilePath | Iterable[FilePath] = (),
    sheets: Iterable[str] | str = (),
    maximize: bool = False,
    columns: Mapping[str, str | list[str]] | None = None,
    ignore: Iterable[str] | str = (),
    problem: int | None = None,
) -> Network:
    """Reads any file that the command line reads, gzipped or not.

    A linear program that is no network as it is written gives a `NearNetwork`.

    Args:
        path: The file.
        format: `gmin`, `dimacs`, `csv`, `calvin`, `mps`, `lp`, `gap` or `json`. By default it is
            recognised from the content and the name.
        nodes: The files of supplies, demands and capacities that go with a table: one, or a list.
        arcs: Further files of arc tables or cost matrices, whose arcs follow those of `path`.
        sheets: The sheets of a workbook to read; by default all that are visible.
        maximize: Count the costs as profits, and make their sum greatest.
        columns: Headings by their role, such as `{"cost": "distance"}`. A role may have a list
            of them: costs to add, or one heading for each table, as in `"plants.csv:amount"`.
        ignore: Headings of columns to pass over.
        problem: Which of an assignment file's several problems to read, from 1.

    Raises:
        OSError: A file cannot be opened.
        ValueError: It is malformed, ambiguous or far from a network. The message says where.
    """
    number = None if problem is None else whole("problem", problem)
    choices = _choices(maximize, columns, ignore)
    parts: _native.Files = {
        "arcs": _paths(arcs),
        "nodes": _paths(() if nodes is None else nodes),
        "sheets": [sheets] if isinstance(sheets, str) else list(sheets),
    }
    return network_of(_heed(lambda: _native.read(path, format, parts, number, choices)))


def _paths(given: FilePath | Iterable[FilePath]) -> list[FilePath]:
    return [given] if isinstance(given, str | bytes | os.PathLike) else list(given)


def model_of(network: Network) -> _native.Model:
    """The native side of an argument that must be a network."""
    if not isinstance(network, Network):
        raise TypeError(f"network must be a gainflow.Network, not {type(network).__name__}")
    if isinstance(network, NearNetwork):
        needs_network("anything but gainflow.solve")
    return network._model


def _origin_of_series(columns: dict[str, Any], supply: Any) -> Origin:
    """Warns of Series whose labels do not line up, and keeps the order of the arcs' labels."""
    indexes = [(name, it.index) for name, it in columns.items() if is_series(it)]
    for name, index in indexes[1:]:
        if _selection.is_reordered_index(index, indexes[0][1]):
            first = indexes[0][0]
            warn(
                f"{name} is taken by position, but its index has the labels of {first} in another "
                f"order; give {name}.reindex({first}.index), or {name}.to_numpy() to keep the order"
            )
    if is_series(supply) and _selection.is_reordered_count(supply.index):
        warn(
            "supply is taken by position, but its index has the nodes in another order; "
            "give supply.sort_index(), or supply.to_numpy() to keep the order"
        )
    if not indexes or _selection.counts_rows(indexes[0][1]):
        return {}
    return {"series_index": indexes[0][1]}


def _choices(
    maximize: bool, columns: Mapping[str, str | list[str]] | None, ignore: Iterable[str] | str
) -> _native.Choices:
    return {
        "maximize": bool(maximize),
        "columns": [
            (str(role), str(heading))
            for role, given in dict(columns or {}).items()
            for heading in (given if isinstance(given, list) else [given])
        ],
        "ignore": [ignore] if isinstance(ignore, str) else list(map(str, ignore)),
    }


def _heed(reading: Callable[[], Read]) -> Read:
    """Passes on what the reader has to say."""
    try:
        model = reading()
    except ValueError as error:
        kind = NotANetworkError if isinstance(error, NotANetworkError) else ValueError
        raise kind(in_keywords(str(error))) from None
    for warning in model.warnings():
        warn(in_keywords(warning))
    return model


def _frozen(array: NDArray[Scalar]) -> NDArray[Scalar]:
    """Writing to a copy would change nothing, so it is an error."""
    array.flags.writeable = False
    return array
