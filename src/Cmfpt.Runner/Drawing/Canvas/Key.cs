using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>What a colour or a marker stands for.</summary>
internal sealed record KeyEntry(string Label, OxyColor Colour, MarkerType Marker = MarkerType.Square);

/// <summary>A legend that several panels can share. It wraps onto as many lines as it needs.</summary>
internal static class Key
{
    private const double LineHeight = 20,
        Swatch = 18,
        Gap = 16,
        Size = 13,
        LongestLabel = 190;
    private const int MostEntries = 60;

    public static IEnumerable<KeyEntry> OfClasses(
        IReadOnlyList<string> classes,
        Func<int, int, OxyColor>? colour = null
    ) =>
        Lettering
            .Fit(classes, LongestLabel, Size)
            .Select((name, index) => new KeyEntry(name, (colour ?? Colours.OfClass)(index, classes.Count)));

    /// <summary>Draws the legend across the next rows of the figure.</summary>
    public static void Draw(SvgCanvas canvas, IEnumerable<KeyEntry> entries, string? title = null) =>
        canvas.Row(Draw(canvas, canvas.Row(0), entries, title));

    /// <summary>Draws the legend from the top of a box, and gives the height that it took.</summary>
    public static double Draw(SvgCanvas canvas, OxyRect box, IEnumerable<KeyEntry> entries, string? title = null)
    {
        KeyEntry[] all = [.. entries];
        var shown = all.Where((_, index) => index % ((all.Length / MostEntries) + 1) == 0);
        List<List<KeyEntry>> lines =
        [
            [],
        ];
        foreach (
            KeyEntry entry in title is null ? shown : shown.Prepend(new(title, OxyColors.Undefined, MarkerType.None))
        )
        {
            if (lines[^1].Count > 0 && lines[^1].Append(entry).Sum(Width) > box.Width)
            {
                lines.Add([]);
            }

            lines[^1].Add(entry);
        }

        foreach ((int row, List<KeyEntry> line) in lines.Index())
        {
            double x = box.Center.X - ((line.Sum(Width) - Gap) / 2),
                y = box.Top + 4 + ((row + 0.5) * LineHeight);
            foreach (KeyEntry entry in line)
            {
                canvas.Marker(new(x + 6, y), 5.5, entry.Colour, entry.Marker);
                canvas.Text(x + Indent(entry), y, entry.Label, HorizontalAlignment.Left, Size);
                x += Width(entry);
            }
        }

        return (lines.Count * LineHeight) + 8;
    }

    private static double Indent(KeyEntry entry) => entry.Marker == MarkerType.None ? 0 : Swatch;

    private static double Width(KeyEntry entry) => Indent(entry) + Lettering.Width(entry.Label, Size) + Gap;
}
