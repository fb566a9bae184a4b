using Cmfpt.Solvers;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>
/// A matrix of classes as coloured cells: rows are where the walker starts, columns what it must reach.
/// </summary>
internal static class HeatMap
{
    /// <summary>Beyond this many classes, a cell has no room for a dot.</summary>
    public const int MostMarked = 250;

    private const double LongestName = 170,
        MostSide = 700,
        LeastCellForText = 33,
        AxisTitle = 26;
    private const int MostShapes = 60;

    /// <param name="name">The stem of the figure's file.</param>
    /// <param name="matrix">The values.</param>
    /// <param name="colours">Their colours.</param>
    /// <param name="quantity">What they are.</param>
    /// <param name="isMarked">Whether a cell gets the dot that says it is beyond chance.</param>
    public static SvgCanvas Draw(
        string name,
        ClassMatrix matrix,
        ColourScale colours,
        string quantity,
        Func<int, int, bool> isMarked
    )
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

        double[] values = [.. matrix.Entries()];
        bool[] marked = [.. values.Select((_, pair) => count <= MostMarked && isMarked(pair / count, pair % count))];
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

        Cells(canvas, new(left, top, side, side), values, marked, count, colours);
        OxyRect below = canvas.Row(ColourScale.BarHeight + 6);
        double half = Math.Min(left + (side / 2), below.Right - left - (side / 2));
        colours.Draw(canvas, new(left + (side / 2) - half, below.Top + 6, 2 * half, ColourScale.BarHeight), quantity);
        KeyEntry dot = new("beyond chance: adjusted p ≤ 0.05", Colours.Ink, MarkerType.Circle);
        if (Exceptions(values).Concat(marked.Contains(true) ? [dot] : []).ToArray() is { Length: > 0 } entries)
        {
            Key.Draw(canvas, entries);
        }

        return canvas;
    }

    /// <summary>The legend for the values that have no place on a scale of colours.</summary>
    public static IEnumerable<KeyEntry> Exceptions(IEnumerable<double> values, string undefined = "undefined")
    {
        var (hasInfinite, hasUndefined) = (false, false);
        foreach (double value in values)
        {
            (hasInfinite, hasUndefined) = (hasInfinite | double.IsInfinity(value), hasUndefined | double.IsNaN(value));
        }

        return new KeyEntry?[]
        {
            hasInfinite ? new("infinite", Colours.Infinite) : null,
            hasUndefined ? new(undefined, Colours.Undefined) : null,
        }.OfType<KeyEntry>();
    }

    private static void Cells(
        SvgCanvas canvas,
        OxyRect grid,
        double[] values,
        bool[] marked,
        int count,
        ColourScale colours
    )
    {
        if (count > MostShapes)
        {
            int dots = Math.Max(1, 1000 / count);
            canvas.Picture(grid, Png.Encode(dots * count, dots * count, ThingAt, 2 * values.Length, ColourOf));
            return;

            // Each cell is two things: its ground, and the dot on it.
            int ThingAt(int x, int y) =>
                (y / dots * count) + (x / dots) is var pair && marked[pair] && IsInner(x) && IsInner(y)
                    ? values.Length + pair
                    : pair;

            bool IsInner(int pixel) => Math.Abs((2 * (pixel % dots)) + 1 - dots) <= dots / 3;

            OxyColor ColourOf(int thing) =>
                thing < values.Length
                    ? colours.Of(values[thing])
                    : Colours.TextOn(colours.Of(values[thing - values.Length]));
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
            if (marked[pair])
            {
                double radius = Math.Clamp(cell / 18, 1.8, 4.5);
                ScreenPoint at =
                    cell >= LeastCellForText ? new(box.Right - (2 * radius), box.Top + (2 * radius)) : box.Center;
                canvas.Marker(at, radius, Colours.TextOn(colours.Of(value)));
            }

            if (cell >= LeastCellForText)
            {
                string text = Words.Brief(value);
                double size = Math.Min(Math.Clamp(cell / 4.5, 12, 24), (cell - 7) / Lettering.Width(text, 1));
                canvas.Text(box.Center.X, box.Center.Y, text, size: size, colour: Colours.TextOn(colours.Of(value)));
            }
        }
    }
}
