using static Cmfpt.Solvers.Fields;

namespace Cmfpt.Solvers;

/// <summary>
/// Reads the two trees of format 1. It tested single pairs of fixed classes only, and held those tests in the trees.
/// It kept its first samples whole, which become batches of one.
/// </summary>
internal static class TreeFormatOne
{
    public static SampleState Read(BinaryReader reader, SampleState state)
    {
        var (observed, observedTotals) = Read(reader, state.Design, Series.Observed);
        var (shuffled, shuffledTotals) = Read(reader, state.Design, Series.Null);
        return state with
        {
            Observed = observed,
            ObservedTests = observedTotals,
            Null = shuffled,
            NullTests = shuffledTotals,
        };
    }

    private static (SumTree, TestSums) Read(BinaryReader reader, Design design, Series series)
    {
        int classes = design.Classes.Names.Count;
        TargetTestSums[] totals = design.Limit(series) > 0
            ? [.. Enumerable.Range(0, classes).Select(_ => new TargetTestSums(TestColumn.OfClasses(classes)))]
            : [];
        Subtree[] nodes = ReadMany(reader, () => ReadNode(reader, design, series, totals));
        return (new([.. nodes]), nodes.Length > 0 ? new(totals) : TestSums.Empty);
    }

    private static Subtree ReadNode(BinaryReader reader, Design design, Series series, TargetTestSums[] totals)
    {
        var (numbers, solves, bound) = (ReadList<int>(reader), ReadList<long>(reader), reader.ReadDouble());
        PairSums[] pairs = ReadList<PairSums>(reader);
        var (targets, steps, squares) = (ReadList<double>(reader), ReadList<double>(reader), ReadList<double>(reader));
        Sample[][] kept = ReadRows<Sample>(reader);
        var (classes, layout) = (design.Classes.Names.Count, design.Layout(series));
        int[] all = [.. Enumerable.Range(0, classes)];
        Sample[][] batches = design.Limit(series) > 0 ? kept : [];
        var sums = new SampleSums(
            numbers[2],
            new(bound, numbers[3], solves[0], solves[1], solves[2]),
            [
                .. all.SelectMany(PairsOf)
                    .Select(pair => new RatioSums(pairs[pair].Terms, pairs[pair].Squares, pairs[pair].Infinite)),
            ],
            Array.ConvertAll(all, _ => numbers[2]),
            targets,
            Array.ConvertAll(
                all,
                target => new Batches(
                    Batches.MostFor(classes, layout.Slots),
                    Array.ConvertAll(batches, _ => 1),
                    Array.ConvertAll(
                        batches,
                        row => PairsOf(target).SelectMany(pair => row[pair].Sums(layout.CountsByNode)).ToArray()
                    )
                )
            )
        )
        {
            Nodes = new(steps, squares),
            Kept = series == Series.Null ? [.. kept.Select(row => Transposed([.. row.Select(one => one.Tau)]))] : [],
        };
        var node = new Subtree(numbers[0], numbers[1], sums);
        foreach (var (target, total) in totals.Index())
        {
            PairTest[] tests = Array.ConvertAll(all, source => pairs[(source * classes) + target].Test);
            total.Add((node.First, node.End), (int)targets[target], tests, [], null);
        }

        return node;

        IEnumerable<int> PairsOf(int target) =>
            Enumerable.Range(0, layout.Slots).Select(slot => (layout.PairIn(slot, target).Source * classes) + target);
    }

    private readonly record struct PairSums(
        Comoments Terms,
        Comoments Plain,
        double Squares,
        long Infinite,
        long Defined,
        long AtLeast,
        long AtMost
    )
    {
        public PairTest Test =>
            new(new(Plain.Count, Plain.MeanA, Plain.SumAA), new((int)Defined, (int)AtLeast, (int)AtMost));
    }

    private readonly record struct Sample(double Tau, double A, double B)
    {
        public double[] Sums(bool countsByNode) => double.IsFinite(A) ? [A, countsByNode ? B : 1] : [0, 0];
    }
}
