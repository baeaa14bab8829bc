"""xlwings' charts over LibreOffice's."""

from types import SimpleNamespace

from tests.excel.harness.calc_range import HUNDREDTHS_MM, Com, Range, colour


class Collection:
    """As xlwings wants it: called with a name, or with an index from 1."""

    def __len__(self):
        return len(list(iter(self)))

    def __call__(self, key):
        if isinstance(key, int):
            return list(self)[key - 1]
        return {item.name.lower(): item for item in self}[key.lower()]

    def __contains__(self, name):
        return any(item.name == name for item in self)


class Charts(Collection):
    def __init__(self, sheet):
        self.sheet = sheet

    def __iter__(self):
        page = self.sheet.uno.DrawPage
        shapes = map(page.getByIndex, range(page.Count))
        return iter([Chart(self.sheet, s) for s in shapes if s.ShapeType.endswith("OLE2Shape")])

    def add(self, left, top, width, height, *, chart_type, source, plot_by, name, anchor, style):
        assert plot_by == "columns"
        size = {"Width": int(width * HUNDREDTHS_MM), "Height": int(height * HUNDREDTHS_MM)}
        frame = {"struct": "awt.Rectangle", "Y": anchor.impl.uno.Position.Y, **size}
        self.sheet.book.app.calls["chart"] += 1
        stored = f"chart{self.sheet.book.app.calls['chart']}"
        self.sheet.uno.Charts.addNewByName(stored, frame, [source.uno.RangeAddress], True, False)
        (chart,) = (chart for chart in self if chart.shape.PersistName == stored)
        chart.name = name
        if chart_type == "line":
            chart.model.setDiagram(chart.model.createInstance("com.sun.star.chart.LineDiagram"))
        else:
            chart.model.Diagram.Vertical = chart_type == "bar_clustered"
        return chart


class Chart:
    def __init__(self, sheet, shape):
        self.sheet, self.shape = sheet, shape

    name = property(lambda self: self.shape.Name, lambda self, v: setattr(self.shape, "Name", v))
    model = property(lambda self: self.shape.Model)
    axes = property(lambda self: self.model.getFirstDiagram().getCoordinateSystems()[0])
    plot = property(lambda self: self.axes.getChartTypes()[0])
    series = property(lambda self: SeriesCollection(self.plot))
    category_axis = property(
        lambda self: SimpleNamespace(set=self._set_categories, api=Com("Axis"))
    )
    value_axis = property(lambda self: SimpleNamespace(set=self._set_values))

    @property
    def legend(self):
        self.model.HasLegend = True
        return SimpleNamespace()

    @property
    def api(self):
        def overlap(percent):
            self.model.Diagram.YAxis.Overlap = percent

        return None, Com("Chart", ChartGroups=lambda _: Com("ChartGroup", {"Overlap": overlap}))

    def _set_title(self, text):
        self.model.HasMainTitle = True
        self.model.Title.String = text

    title = property(fset=_set_title)

    def _set_categories(self, reverse_order, **_):
        self.model.Diagram.XAxis.ReverseDirection = reverse_order

    def _set_values(self, title, **_):
        self.model.Diagram.HasYAxisTitle = True
        self.model.Diagram.YAxisTitle.String = title

    def set_x_axis_values(self, cells: Range):
        provider, axis = self.model.getDataProvider(), self.axes.getAxisByDimension(0, 0)
        labels = self.plot.getDataSeries()[0].getDataSequences()[0].createClone()
        labels.setLabel(None)
        labels.setValues(provider.createDataSequenceByRangeRepresentation(cells.uno.AbsoluteName))
        scale = axis.ScaleData
        scale.Categories = labels
        axis.setScaleData(scale)

    def ranges(self):
        sequences = (series.getDataSequences()[0] for series in self.plot.getDataSeries())
        return [sequence.Values.getSourceRangeRepresentation() for sequence in sequences]

    def delete(self):
        self.sheet.uno.DrawPage.remove(self.shape)


class SeriesCollection(Collection):
    def __init__(self, plot):
        self.plot = plot

    def __iter__(self):
        return iter([Series(self.plot, series) for series in self.plot.getDataSeries()])


class Series:
    def __init__(self, plot, series):
        self.series = series
        self.api = Com("Series", Delete=lambda: plot.removeDataSeries(series))

    def set(self, fill_color, line_color, **_):
        self.series.Color = colour(fill_color if isinstance(fill_color, tuple) else line_color)
