using System.Globalization;
using static Cmfpt.Wording;

namespace Cmfpt.Formats;

/// <summary>Warns of the edges that cross holes, bays and empty land, where a walker would take short cuts.</summary>
internal static class LongEdges
{
    private const int Sampled = 200_000;

    /// <param name="graph">The points and their edges.</param>
    /// <param name="points">Their places.</param>
    /// <param name="lengths">The length of each pair of places that is joined.</param>
    /// <param name="unit">Follows a distance.</param>
    public static void Warn(RawGraph graph, PointList points, List<float> lengths, string unit)
    {
        if (lengths.Count == 0)
        {
            return;
        }

        // The cut spares the ordinary edges of the sparser parts.
        uint share = (uint)(1 + (lengths.Count / Sampled));
        float[] some = [.. lengths.Where((_, edge) => Sites.Scatter(edge, 0) % share == 0)];
        Array.Sort(some);
        double median = some[some.Length / 2],
            longest = lengths.Max(),
            far = Math.Max(4 * median, 2 * some[(int)(0.9 * (some.Length - 1))]),
            cut = double.Parse(Text($"{far:G2}"), CultureInfo.InvariantCulture);
        if (longest <= 2 * cut)
        {
            return;
        }

        double reach = points.SquaredReach(cut);
        Place[] places = [.. Enumerable.Range(0, points.Count).Select(points.At)];
        var pieces = new Pieces(points.Count);
        int removed = 0;
        for (int edge = 0; edge < graph.Edges.Count; edge++)
        {
            var (one, other) = (graph.Edges.Sources[edge], graph.Edges.Targets[edge]);
            bool isLong = (places[one] - places[other]).Square > reach;
            removed += isLong ? 1 : 0;
            _ = isLong || pieces.Unite(one, other);
        }

        string left = pieces.Count == 1
            ? "the points in one piece"
            : Text($"{pieces.Count:N0} pieces, the largest with {pieces.Largest:N0} of the {points.Count:N0} points");
        graph.File.Warn(
            $"some edges are far longer than the rest: up to {Rounded(longest)}{unit}, where the median is "
                + $"{Rounded(median)}{unit}. {Option.MaxDistance.Set(Text($"{cut}"))} would cut "
                + $"{Count(removed, "edge")}, and leave {left}."
        );
    }

    public static string Rounded(double length) => length >= 100 ? Text($"{length:N0}") : Text($"{length:G3}");
}
