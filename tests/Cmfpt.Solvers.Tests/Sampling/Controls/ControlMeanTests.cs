using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

/// <summary>A control with a wrong mean would bias the null, and its error would not show that.</summary>
public class ControlMeanTests
{
    private const int Classes = 3;

    // Seven nodes, of which the last has no class.
    private static readonly int[][] Whole = [[0, 1, 2, 3, 4, 5]],
        Halves = [[0, 2, 5], [1, 3, 4]];
    private static readonly double[] Counts = [5, 1, 0, 1, 1, 1, 0, 7, 2, 3, 0, 0, 1, 2, 9, 4, 4, 1, 0, 0, 0];

    [Theory]
    [InlineData(false, false, 6)]
    [InlineData(true, false, 6)]
    [InlineData(false, true, 3)]
    [InlineData(true, true, 3)]
    public void Fixed_classes_have_the_means_of_all_their_shuffles(bool directed, bool strata, int usable)
    {
        var classes = NodeClasses.FromLabels([0, 0, 1, 2, 1, 0, -1], ["a", "b", "c"]);
        int[][] groups = strata ? Halves : Whole;
        AssertMeans(classes, new UniformShuffle(classes, groups), Moves(groups), directed, usable);
    }

    [Theory]
    [InlineData(false, false, 8)]
    [InlineData(true, false, 8)]
    [InlineData(false, true, 4)]
    [InlineData(true, true, 4)]
    public void Shuffled_counts_have_the_means_of_all_shuffles_and_draws(bool directed, bool strata, int usable)
    {
        var counts = ClassCounts.FromRows(Counts, ["a", "b", "c"]);
        int[][] groups = strata ? Halves : Whole;
        AssertMeans(counts, new UniformShuffle(counts, groups), Moves(groups), directed, usable);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Given_counts_have_the_means_of_all_draws(bool directed)
    {
        var counts = ClassCounts.FromRows(Counts, ["a", "b", "c"]);
        AssertMeans(counts, new Unshuffled(counts, Whole[0]), Moves([]), directed, usable: 8);
    }

    /// <summary>Only the reciprocals go.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Controls_keep_their_means_with_a_horizon_on_a_graph_in_pieces(bool directed)
    {
        var classes = NodeClasses.FromLabels([0, 0, 1, 2, 1, 0, -1], ["a", "b", "c"]);
        var counts = ClassCounts.FromRows(Counts, ["a", "b", "c"]);
        AssertMeans(classes, new UniformShuffle(classes, Whole), Moves(Whole), directed, usable: 5, horizon: 6);
        AssertMeans(counts, new UniformShuffle(counts, Whole), Moves(Whole), directed, usable: 6, horizon: 6);
        AssertMeans(counts, new Unshuffled(counts, Whole[0]), Moves([]), directed, usable: 6, horizon: 6);
    }

    /// <summary>
    /// The sums that the regression sees have mean zero, the shared controls of pooled counts among them.
    /// </summary>
    [Theory]
    [InlineData(false, false, false, 6)]
    [InlineData(true, false, false, 6)]
    [InlineData(true, true, false, 17)]
    [InlineData(false, true, true, 4)]
    public void Sampled_controls_are_centred(bool directed, bool counts, bool strata, int usable)
    {
        Example example = Random(30, 40, Classes, 1, directed, connected: true, seed: 4);
        double[] rows = [.. Enumerable.Range(0, 90).Select(k => k * k % 7 * (1.0 + (k % 3)))];
        Network network = counts
            ? Network.Prepare(example.Graph, ClassCounts.FromRows(rows, ["a", "b", "c"]))
            : example.Network;
        var options = new AnalysisOptions
        {
            Permutations = 20_000,
            Realisations = 1,
            ShuffleWithin = strata ? Strata.Strength : Strata.None,
        };

        SampleState state = PassageTimes.Sample(network, options, new()).Samples;

        foreach (Batches batches in state.Null.Total()!.Batches)
        {
            double[][] controls =
            [
                .. Enumerable
                    .Range(0, batches.Sums[0].Length)
                    .Skip(2 * state.Design.Layout(Series.Null).Slots)
                    .Select(at => Array.ConvertAll(batches.Sums, batch => batch[at]))
                    .Where(sums => !double.IsNaN(sums[0])),
            ];
            Assert.Equal(usable, controls.Length);

            // A class that no sample lacks leaves the control of its presence with no spread.
            Assert.All(controls.Where(sums => Math.Abs(sums.Sum()) > 1e-9 && sums.Distinct().Count() > 2), sums =>
                Assert.InRange(sums.Sum() / Math.Sqrt(sums.Sum(sum => sum * sum)), -4, 4)
            );
        }
    }

    private static void AssertMeans(
        Membership classes,
        NullModel model,
        int[][] moves,
        bool directed,
        int usable,
        double? horizon = null
    )
    {
        Graph graph = Random(7, horizon is null ? 9 : 4, 1, 1, directed, connected: horizon is null, seed: 3).Graph;
        WalkMatrix matrix = new WalkMatrix(graph, SweepOrder.Of(graph)).With(horizon);
        var features = new Features(matrix, StationaryDistribution.RoughBalance(matrix), classes);
        ControlSet controls = ClassKind.Of(classes).Controls(features, model)!;

        // Each of the 3^6 labellings, with its chance over all moves.
        double[] means = new double[Classes * controls.Count];
        var block = new LabelBlock(7, Classes);
        for (int code = 0; code < 729; code++)
        {
            int[] labels = [.. Whole[0].Select(node => code / (int)Math.Pow(Classes, node) % Classes), Classes];
            double chance = moves.Average(from =>
                Whole[0].Aggregate(1.0, (product, node) => product * classes.Share(from[node], labels[node]))
            );
            for (int row = 0; row < 7; row++)
            {
                block.Labels.AsSpan(row * Block.Lanes, Block.Lanes).Fill((short)labels[matrix.Order[row]]);
            }

            double[] values = controls.Of(block);
            for (int at = 0; at < means.Length; at++)
            {
                var (target, control) = Math.DivRem(at, controls.Count);
                means[at] += chance * values[(target * Block.Lanes * controls.Count) + control];
            }
        }

        for (int target = 0; target < Classes; target++)
        {
            var known = controls.Means(target).ToArray().Index().Where(one => !double.IsNaN(one.Item)).ToList();
            Assert.Equal(usable, known.Count);
            Assert.All(known, one => Near.Equal(means[(target * controls.Count) + one.Index], one.Item, 1e-8));
        }
    }

    /// <summary>
    /// Every permutation of the six labelled nodes that keeps each in its group, or else in its place.
    /// </summary>
    private static int[][] Moves(int[][] groups) =>
        [
            .. Whole[0]
                .Aggregate(
                    (IEnumerable<int[]>)[[]],
                    (begun, node) =>
                        from taken in begun
                        from next in (Array.Find(groups, one => one.Contains(node)) ?? [node]).Except(taken)
                        select (int[])[.. taken, next]
                ),
        ];
}
