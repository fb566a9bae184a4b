using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Cuts a numeric column into classes. A value at a threshold goes to the class above it.</summary>
internal static class Bins
{
    public static (string?[] Classes, IReadOnlyList<string> Names, double[] Cuts) Read(
        Join join,
        int column,
        ReadOptions options
    )
    {
        double[] values = [.. Enumerable.Repeat(double.NaN, join.Nodes.Count)];
        HashSet<(double Bound, int Side)> openEnds = [];
        join.KnowsSigns = true;
        while (join.Read())
        {
            var open = CensusCodes.OpenEnded(join.Cell(column));
            openEnds.UnionWith(open is { } end ? [end] : []);
            double value = open is var (bound, side)
                    ? side > 0
                        ? bound
                        : Math.BitDecrement(bound)
                    : join.Number(column),
                before = values[join.Node];
            values[join.Node] =
                double.IsNaN(before) || before == value ? value
                : double.IsNaN(value) ? before
                : throw join.Rows.Clash(
                    $"node {Quote(join.Nodes.Ids[join.Node])} already has another value in {join.Rows.Name(column)}. "
                        + "Give each node one row."
                );
        }

        double[] sorted = [.. values.Where(value => !double.IsNaN(value)).Order()];
        double[] cuts = [.. options.Quantiles is int count ? Quantiles(sorted, count) : options.Thresholds];
        if (
            openEnds.FirstOrDefault(end => options.Thresholds.Any(cut => Math.Sign(cut - end.Bound) == end.Side)) is
            { Side: not 0 } past
        )
        {
            string direction = past.Side > 0 ? "above" : "below";
            throw join.File.Error(
                $"some values of {join.Rows.Name(column)} are known only to be {direction} {past.Bound}, "
                    + $"so a threshold beyond that cannot place them. Move it."
            );
        }

        IReadOnlyList<string> names =
            options.ClassNames.Count > 0 ? options.ClassNames
            : options.Quantiles is not null ? QuantileNames(cuts.Length + 1)
            : [.. Enumerable.Range(0, cuts.Length + 1).Select(index => Name(cuts, index))];
        if (names.Count != cuts.Length + 1)
        {
            throw Refusal(
                $"The cut makes {Wording.Count(cuts.Length + 1, "class")}, but {Option.ClassNames} gives "
                    + $"{Wording.Count(names.Count, "name")}. Give one for each."
            );
        }

        if (sorted.Length > 0 && Bin(cuts, sorted[0]) == Bin(cuts, sorted[^1]))
        {
            join.File.Warn(
                $"every value falls in one class, as {join.Rows.Name(column)} runs from "
                    + $"{sorted[0]:G6} to {sorted[^1]:G6}. A percentage is read as a fraction: 50% is 0.5."
            );
        }

        return (Array.ConvertAll(values, value => double.IsNaN(value) ? null : names[Bin(cuts, value)]), names, cuts);
    }

    public static string[] QuantileNames(int count) =>
        [.. Enumerable.Range(1, count).Select(rank => $"Q{Digits(rank)}")];

    private static int Bin(double[] cuts, double value) => cuts.Count(cut => cut <= value);

    private static IEnumerable<double> Quantiles(double[] sorted, int count) =>
        from index in Enumerable.Range(1, count - 1)
        let place = (int)((((long)index * sorted.Length) + count - 1) / count)
        select sorted.ElementAtOrDefault(Math.Min(sorted.Length - 1, place));

    private static string Name(double[] cuts, int index) =>
        index == 0 ? Wording.Text($"under {cuts[0]}")
        : index == cuts.Length ? Wording.Text($"{cuts[^1]} or more")
        : Wording.Text($"{cuts[index - 1]} to {cuts[index]}");
}
