using Cmfpt.Solvers;
using Pair = (int One, int Other);

namespace Cmfpt.Formats;

/// <summary>
/// Finds the ends of an edge from the values alone. Both draw on the same ids. So the first two columns give way if one
/// is constant or numbers the rows, or if they share nothing, while another two do.
/// </summary>
internal sealed class EndEvidence(TableCursor rows, Pair usual, Lazy<NodeIndex> listed)
{
    private const int ColumnsTried = 8;

    private readonly Row[] sample = [.. rows.Sample];
    private readonly HashSet<string>[] values =
    [
        .. rows.Columns.Take(ColumnsTried).Select(column => rows.Sample.Select(row => row[column]).ToHashSet()),
    ];

    /// <exception cref="Solvers.InvalidInputException">The class table does not tell which pair holds the nodes.</exception>
    public Pair Choose()
    {
        // Row numbers may pass for nodes at first, but then they outrun them.
        Pair next = (usual.One + 1, usual.Other + 1);
        bool countsUp = rows.CountsUp(usual.One);
        if (
            countsUp
            && !rows.Table.SampleIsWhole
            && Listed(next) > 0.8
            && rows.Table.CountRows() > 1.5 * listed.Value.Count
        )
        {
            return next;
        }

        // A path or a star starts with such a column too, but has no loop and no edge twice.
        bool isPlain =
            sample.All(row => row[usual.One] != row[usual.Other])
            && sample.DistinctBy(row => (row[usual.One], row[usual.Other])).Count() == sample.Length;
        bool isNumbered = countsUp && (!isPlain || Listed(usual.One) is > 0 and < 0.5);
        Pair best = (isNumbered ? Rivals(next.One).DefaultIfEmpty(usual) : Rivals(usual.One).Prepend(usual)).MaxBy(
            Shared
        );
        int[] displaced = [.. ((int[])[usual.One, usual.Other]).Except([best.One, best.Other])];
        bool isIdle = displaced.Any(column => values[column].Count == 1 || rows.CountsUp(column)),
            isRicher = displaced.All(column =>
                2 * Math.Max(values[best.One].Count, values[best.Other].Count) >= values[column].Count
            );
        if (best == usual || Shared(best) < 0.2 || !(isIdle || (Shared(usual) == 0 && isRicher)))
        {
            return usual;
        }

        var (ofUsual, ofBest) = (Listed(usual), Listed(best));
        bool mayBeStar = isPlain && values[usual.One].Count == 1;
        return ofUsual > ofBest || (ofUsual >= 0.6 && isPlain) || (ofUsual > 0.8 && ofUsual == ofBest && !isIdle)
                ? usual
            : ofBest > 0.8 && ofBest > ofUsual && !mayBeStar ? best
            : throw rows.File.Ambiguous(
                "two pairs of its columns could be the ends of an edge",
                [Reading(usual), Reading(best)]
            );
    }

    private IEnumerable<Pair> Rivals(int first) =>
        from one in Enumerable.Range(first, values.Length - first)
        from other in Enumerable.Range(one + 1, values.Length - one - 1)
        where MayHoldIds(one) && MayHoldIds(other) && 2 * sample.Count(row => row[one] == row[other]) < sample.Length
        select (one, other);

    private bool MayHoldIds(int column) =>
        values[column].Count > 2
        && !sample.Take(50).Any(row => row[column].Length == 0 || Numbers.IsFraction(row[column]));

    /// <summary>The share of a pair's values that are in both columns.</summary>
    private double Shared(Pair pair) => ContactEvidence.Overlap(values[pair.One], values[pair.Other]);

    /// <summary>The share of a column's values that the class table lists.</summary>
    private double Listed(int column) => ContactEvidence.Share(values[column], listed.Value.Contains);

    private double Listed(Pair pair) => Math.Min(Listed(pair.One), Listed(pair.Other));

    private (string, Remedy[]) Reading(Pair pair) =>
        (
            $"edges such as {Phrases.Short(sample[^1][pair.One])} to {Phrases.Short(sample[^1][pair.Other])}",
            [Option.SourceColumn.Set(rows.Key(pair.One)), Option.TargetColumn.Set(rows.Key(pair.Other))]
        );
}
