using Cmfpt.Studies;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Cmfpt.Runner;

/// <summary>
/// One panel, as an OxyPlot model. Values reach OxyPlot as positions on their <see cref="Scale"/>, so that it never meets
/// an infinity or an empty range. Values that are not finite are left out.
/// </summary>
/// <param name="x">The horizontal scale.</param>
/// <param name="y">The vertical scale.</param>
internal sealed class Chart(Scale x, Scale y)
{
    private const double TickSize = 12.5;
    private readonly PlotModel model = new()
    {
        DefaultFontSize = TickSize,
        TextColor = Colours.Ink,
        TitleFontSize = Lettering.Size,
        SubtitleFontSize = Lettering.Size,
        SubtitleFontWeight = FontWeights.Bold,
        TitlePadding = 4,
        Padding = new(8, 8, 14, 8),
        PlotAreaBorderThickness = new(0),
    };

    private readonly List<(DataPoint At, string? Label)> marks = [];

    public string? Title { get; init; }

    /// <summary>A second line of the title.</summary>
    public string? Subtitle { get; init; }

    public string? XTitle { get; init; }

    /// <summary>The vertical axis has no ticks if it has neither a title nor names.</summary>
    public string? YTitle { get; init; }

    /// <summary>Draws a line, with a gap at each point that is not finite.</summary>
    public void Line(IEnumerable<(double X, double Y)> points, OxyColor colour, double thickness = 2)
    {
        var line = new LineSeries { Color = colour, StrokeThickness = thickness, LineStyle = LineStyle.Solid };
        line.Points.AddRange(points.Select(point => At(point.X, point.Y)));
        model.Series.Add(line);
    }

    /// <summary>Draws a marker. Its label is written beside it if there is room.</summary>
    public void Point(
        double atX,
        double atY,
        OxyColor colour,
        double size = 4.5,
        MarkerType marker = MarkerType.Circle,
        string? label = null
    )
    {
        if (At(atX, atY) is var at && at.IsDefined())
        {
            if (
                model.Series.LastOrDefault() is not ScatterSeries series
                || (series.MarkerFill, series.MarkerType) != (colour, marker)
            )
            {
                series = new()
                {
                    MarkerFill = colour,
                    MarkerStroke = colour,
                    MarkerType = marker,
                    MarkerStrokeThickness = SvgCanvas.Outline(marker),
                };
                model.Series.Add(series);
            }

            series.Points.Add(new(at.X, at.Y, size));
            marks.Add((at, label));
        }
    }

    /// <summary>Draws the 95% intervals of a point, along each axis on which it has a sampling error.</summary>
    public void Errors(Estimate atX, Estimate atY, OxyColor colour)
    {
        if (atX.StandardError > 0 && atX.Interval() is var (left, right))
        {
            Line([(left, atY.Value), (right, atY.Value)], colour, 1.5);
        }

        if (atY.StandardError > 0 && atY.Interval() is var (low, high))
        {
            Line([(atX.Value, low), (atX.Value, high)], colour, 1.5);
        }
    }

    public void Box(double left, double right, double low, double high, OxyColor colour)
    {
        if ((At(left, low), At(right, high)) is var (from, to) && from.IsDefined() && to.IsDefined())
        {
            model.Series.Add(
                new RectangleBarSeries
                {
                    FillColor = colour,
                    StrokeThickness = 0,
                    Items = { new(from.X, from.Y, to.X, to.Y) },
                }
            );
        }
    }

    /// <summary>
    /// Draws bars that divide the horizontal axis evenly. One of height 1 runs from the foot to the top.
    /// </summary>
    public void Bars(IReadOnlyList<double> heights, OxyColor colour, double foot, double top)
    {
        var bars = new RectangleBarSeries { FillColor = colour, StrokeThickness = 0 };
        foreach ((int bin, double height) in heights.Index().Where(bar => bar.Item > 0))
        {
            bars.Items.Add(
                new(
                    (double)bin / heights.Count,
                    y.Position(foot),
                    (bin + 1.0) / heights.Count,
                    y.Position(double.Lerp(foot, top, height))
                )
            );
        }

        model.Series.Add(bars);
    }

    /// <summary>Draws a dashed line across the panel, behind the data.</summary>
    public void Rule(double? atX = null, double? atY = null) =>
        model.Annotations.Add(
            new LineAnnotation
            {
                Type = atX is null ? LineAnnotationType.Horizontal : LineAnnotationType.Vertical,
                X = x.Position(atX ?? x.Low),
                Y = y.Position(atY ?? y.Low),
                Color = Colours.Faint,
                LineStyle = LineStyle.Dash,
                Layer = AnnotationLayer.BelowSeries,
            }
        );

    public void Draw(SvgCanvas canvas, OxyRect box)
    {
        // The plot's size is not known until its ticks are, so they are chosen for a little less than it will be.
        double beside = y.Names?.Max(name => Lettering.Width(name, TickSize)) + 40 ?? (YTitle is null ? 40 : 100);
        double wide = box.Width - beside,
            tall = box.Height - (Title is null ? 62 : 86);
        bool upright =
            x.Names is { } names && names.Max(name => Lettering.Width(name, TickSize)) + 8 > wide / names.Count;
        var across = new TickedAxis(
            x.Ticks(wide, label => upright ? 15 : Lettering.Width(label, TickSize) + (x.Names is null ? 22 : 8))
        )
        {
            Position = AxisPosition.Bottom,
            Title = Fitted(XTitle, wide),
            Angle = upright ? -90 : 0,
            MajorGridlineStyle = y.Names is null ? LineStyle.None : LineStyle.Solid,
        };
        var up = new TickedAxis(YTitle is null && y.Names is null ? [] : y.Ticks(tall, _ => y.Names is null ? 34 : 15))
        {
            Position = AxisPosition.Left,
            Title = Fitted(YTitle, tall + 30),
            MajorGridlineStyle = LineStyle.Solid,
            AxislineStyle = LineStyle.None,
            TickStyle = TickStyle.None,
        };
        model.Title = Title is null ? null : SvgCanvas.Literal(Lettering.Fit(Title, wide, bold: true));
        model.Subtitle = Subtitle is null ? null : SvgCanvas.Literal(Lettering.Fit(Subtitle, wide, bold: true));
        model.Axes.Add(across);
        model.Axes.Add(up);
        IPlotModel plot = model;
        plot.Update(updateData: true);
        plot.Render(canvas, box);

        // OxyPlot would draw the message where the figure should be.
        if (model.GetLastPlotException() is { } fault)
        {
            throw new InvalidOperationException($"The figure {canvas.Name} could not be drawn: {fault.Message}", fault);
        }

        PointLabels.Draw(
            canvas,
            model.PlotArea,
            [.. marks.Select(mark => (across.Transform(mark.At.X, mark.At.Y, up), mark.Label))]
        );
    }

    private static string? Fitted(string? title, double length) =>
        title is null ? null : SvgCanvas.Literal(Lettering.Fit(title, length, 13));

    private DataPoint At(double atX, double atY) =>
        (x.Position(atX), y.Position(atY)) is var (u, v) && double.IsFinite(u + v) ? new(u, v) : DataPoint.Undefined;

    private sealed class TickedAxis : LinearAxis
    {
        private readonly double[] positions;

        public TickedAxis((double Position, string Label)[] ticks)
        {
            positions = [.. ticks.Select(tick => tick.Position)];
            LabelFormatter = position =>
                SvgCanvas.Literal(ticks.FirstOrDefault(tick => tick.Position == position).Label ?? "");
            (Minimum, Maximum, TitleFontSize, AxisTitleDistance, MajorTickSize, ClipTitle) = (0, 1, 13, 8, 4, false);
            (AxislineStyle, AxislineColor, TicklineColor, MajorGridlineColor) = (
                LineStyle.Solid,
                Colours.Faint,
                Colours.Faint,
                Colours.Grid
            );
        }

        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        ) => (majorLabelValues, majorTickValues, minorTickValues) = (positions, positions, []);
    }
}
