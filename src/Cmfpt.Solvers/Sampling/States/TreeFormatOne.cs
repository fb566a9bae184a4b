using static Cmfpt.Solvers.Fields;

namespace Cmfpt.Solvers;

/// <summary>
/// Reads a <see cref="TallyTree"/> of format 1. It tested single pairs of fixed classes only, and kept its first samples
/// whole, which become batches of one.
/// </summary>
internal static class TreeFormatOne
{
    public static TallyTree Read(BinaryReader reader, Design design, Series series) =>
        new([.. ReadMany(reader, () => ReadNode(reader, design, series))]);

    private static TallyNode ReadNode(BinaryReader reader, Design design, Series series)
    {
        var (numbers, solves, bound) = (ReadList<int>(reader), ReadList<long>(reader), reader.ReadDouble());
        Pair[] pairs = ReadList<Pair>(reader);
        var (targets, steps, squares) = (ReadList<double>(reader), ReadList<double>(reader), ReadList<double>(reader));
        Sample[][] kept = ReadRows<Sample>(reader);
        var tally = new Tally(
            numbers[2],
            new(bound, numbers[3], solves[0], solves[1], solves[2]),
            Array.ConvertAll(
                pairs,
                pair => new PairTally(pair.Estimator, pair.Spread, pair.Squares, (int)pair.Infinite, (int)pair.Defined)
            ),
            targets,
            steps,
            squares,
            series == Series.Null ? Array.ConvertAll(kept, row => Array.ConvertAll(row, one => one.Tau)) : [],
            design.IsSampled(series)
                ? new([.. kept.Select(_ => 1)], Array.ConvertAll(kept, row => Array.ConvertAll(row, one => one.Sum)))
                : Batches.None
        )
        {
            Tests =
                series == Series.Null && !design.HasCounts
                    ? Array.ConvertAll(
                        pairs,
                        pair => new PairTest(pair.Spread, pair.Defined, (int)pair.AtLeast, (int)pair.AtMost)
                    )
                    : null,
        };
        return new(numbers[0], numbers[1], tally);
    }

    private readonly record struct Pair(
        Moments Estimator,
        Moments Plain,
        double Squares,
        long Infinite,
        long Defined,
        long AtLeast,
        long AtMost
    )
    {
        public Spread Spread => new(Plain.Count, Plain.MeanA, Plain.SumAA);
    }

    private readonly record struct Sample(double Tau, double A, double B)
    {
        public BatchSum Sum => double.IsFinite(A) ? new(A, B, 1) : default;
    }
}
