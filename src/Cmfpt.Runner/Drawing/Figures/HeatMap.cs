using Cmfpt.Solvers;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>
/// A matrix of classes as coloured cells: rows are where the walker starts, columns what it must reach.
/// </summary>
internal static class HeatMap
{
    private const double LongestName = 170,
        MostSide = 700,
        LeastCellForText = 33,
        AxisTitle = 26;
    private const int MostShapes = 60;

    public static SvgCanvas Draw(string name, ClassMatrix matrix, bool normalised, string quantity)
    {
        int count = matrix.Size;
        double cell = Math.Min(Math.Clamp(400.0 / count, 42, 130), MostSide / count),
            side = cell * count;
        double size = Math.Clamp(cell - 4.5, 10.5, Lettering.Size);
        string[] labels = Lettering.Fit(matrix.Classes, LongestName, size);
        double longest = labels.Max(label => Lettering.Width(label, size));
        bool upright = longest + (cell < 20 ? 2.5 : 8) > cell;
        var canvas = new SvgCanvas(name, Math.Max(480, AxisTitle + longest + side + 44));
        double left = Math.Max(AxisTitle + longest + 20, (canvas.Width - side) / 2);

        double[] values = [.. Enumerable.Range(0, count * count).Select(pair => matrix[pair / count, pair % count])];
        ColourScale colours = normalised ? ColourScale.CentredOnOne(values) : ColourScale.Rising(values);
        canvas.Text(left + (side / 2), canvas.Row(AxisTitle).Center.Y, "to", bold: true);
        double top = canvas.Row(upright ? longest + 10 : 24).Bottom;
        canvas.Text(left - longest - 24, canvas.Row(side).Center.Y, "from", bold: true, angle: -90);
        for (int k = 0; k < count; k += (int)Math.Ceiling(1.2 * size / cell))
        {
            double middle = (k + 0.5) * cell;
            canvas.Text(left - 7, top + middle, labels[k], HorizontalAlignment.Right, size);
            canvas.Text(
                left + middle,
                top - (upright ? 6 : 13),
                labels[k],
                upright ? HorizontalAlignment.Left : HorizontalAlignment.Center,
                size,
                angle: upright ? -90 : 0
            );
        }

        Cells(canvas, new(left, top, side, side), values, count, colours);
        OxyRect below = canvas.Row(ColourScale.BarHeight + 6);
        double half = Math.Min(left + (side / 2), below.Right - left - (side / 2));
        colours.Draw(canvas, new(left + (side / 2) - half, below.Top + 6, 2 * half, ColourScale.BarHeight), quantity);
        if (Exceptions(values).ToArray() is { Length: > 0 } exceptions)
        {
            Key.Draw(canvas, exceptions);
        }

        return canvas;
    }

    /// <summary>The legend for the values that have no place on a scale of colours.</summary>
    public static IEnumerable<KeyEntry> Exceptions(
        IReadOnlyCollection<double> values,
        string undefined = "undefined"
    ) =>
        new KeyEntry?[]
        {
            values.Any(double.IsInfinity) ? new("infinite", Colours.Infinite) : null,
            values.Any(double.IsNaN) ? new(undefined, Colours.Undefined) : null,
        }.OfType<KeyEntry>();

    private static void Cells(SvgCanvas canvas, OxyRect grid, double[] values, int count, ColourScale colours)
    {
        if (count > MostShapes)
        {
            int dots = Math.Max(1, 1000 / count);
            canvas.Picture(
                grid,
                Png.Encode(
                    dots * count,
                    dots * count,
                    (x, y) => (y / dots * count) + (x / dots),
                    values.Length,
                    pair => colours.Of(values[pair])
                )
            );
            return;
        }

        double cell = grid.Width / count,
            gap = cell > 30 ? 2 : 1;
        foreach ((int pair, double value) in values.Index())
        {
            var box = new OxyRect(
                grid.Left + (pair % count * cell) + (gap / 2),
                grid.Top + (pair / count * cell) + (gap / 2),
                cell - gap,
                cell - gap
            );
            canvas.Fill(box, colours.Of(value));
            if (cell >= LeastCellForText)
            {
                string text = Words.Brief(value);
                double size = Math.Min(Math.Clamp(cell / 4.5, 12, 24), (cell - 7) / Lettering.Width(text, 1));
                canvas.Text(box.Center.X, box.Center.Y, text, size: size, colour: Colours.TextOn(colours.Of(value)));
            }
        }
    }
}
