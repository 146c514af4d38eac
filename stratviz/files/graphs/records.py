"""The builder for formats in which nodes have ids and labels, and edges have named attributes."""

from collections.abc import Mapping

from stratviz.errors import StratVizError, quoted
from stratviz.files.graphs.builder import PREVIEW_ROWS, GraphBuilder, check_counts
from stratviz.files.graphs.directions import UNSTATED
from stratviz.files.graphs.reading import ReadOptions
from stratviz.files.tables import titles
from stratviz.files.tables.cells import keyword, number
from stratviz.files.tables.splitting import check_width


class Records(GraphBuilder):
    """Its columns are source, target and each attribute in order of appearance."""

    def __init__(self, format: str, options: ReadOptions, unit: str = "line") -> None:
        super().__init__(format, options, unit)
        self.columns = ["source", "target"]
        self.source, self.target = self.columns
        self._attributes: dict[str, None] = {}
        self._delays: tuple[list[float], list[float]] = ([], [])
        self._first_at = 0
        self.weighs_one = False  # the format takes a weight that is left out as 1

    def edge(self, source: str, target: str, values: Mapping[str, object], at: int, way: int = UNSTATED) -> None:
        if not source or not target:
            raise self.error(at, f"An edge has no {'target' if source else 'source'}.")
        if self.weighs_one and "weight" not in values and (self.options.probability or "").lower() in ("weight", "3"):
            values = {"weight": "1", **values}
        if not values.keys() <= self._attributes.keys():
            self._add_columns(values, at)
        if len(self.preview) < PREVIEW_ROWS:
            self._first_at = self._first_at or at
            self.preview.append([source, target, *(str(values.get(key, "")) for key in self._attributes)])
        self.sources.append(self.node(source, at))
        self.targets.append(self.node(target, at))
        self.ways.append(way)
        check_counts(edges=len(self.ways))
        if self.probability is not None:
            self.probabilities.append(self.chance(str(values.get(self.probability, "")), at))
        if "a" in values and "b" in values:
            for key, delays in zip("ab", self._delays, strict=True):
                delays.append(number(str(values[key])) or 0.0)

    def _add_columns(self, values: Mapping[str, object], at: int) -> None:
        wanted = self.options.probability
        for key in values:
            if key in self._attributes:
                continue
            self._attributes[key] = None
            self.columns.append(f"{key} ({len(self.columns) + 1})" if key in self.columns[:2] else key)
            check_width(len(self.columns), f"{self.unit} {at}")
            chosen = wanted and (keyword(wanted) == keyword(key) or wanted == str(len(self.columns)))
            if self.probability is None and (chosen or (wanted is None and titles.is_probability(key))):
                self.probability = key
                if self.sources:  # the first edge went without it
                    self.chance("", self._first_at)

    def settle(self) -> None:
        """Apply the choice of columns, now that all are known."""
        options = self.options
        if options.probability and self.probability is None:
            titles.find_column(self.columns, options.probability, "probability")
            raise StratVizError(f"{quoted(options.probability)} cannot be the probability column.")
        source = titles.find_column(self.columns[:2], options.source, "source") if options.source else None
        target = titles.find_column(self.columns[:2], options.target, "target") if options.target else None
        if source == target and source is not None:
            raise StratVizError("The source and the target are the same column. Choose two columns.")
        if source == 1 or target == 0:
            self.sources, self.targets = self.targets, self.sources
            self.source, self.target = self.target, self.source
        if all(len(values) == len(self.sources) and min(values, default=0) > 0 for values in self._delays):
            self.delays = self._delays
            self.used |= {"a", "b"}
            self.notes.append("The attributes a and b are read as the paper's delay parameters.")
