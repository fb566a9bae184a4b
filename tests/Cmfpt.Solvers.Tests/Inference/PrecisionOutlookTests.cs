namespace Cmfpt.Solvers.Tests;

public class PrecisionOutlookTests
{
    private static readonly Example Bands = Examples.Bands(side: 20, classes: 3, spread: 0.5);

    private static Network Mixed =>
        Network.Prepare(
            Bands.Graph,
            ClassCounts.FromRows([.. Enumerable.Range(0, 1200).Select(at => 1.0 + (at * at % 7))], ["a", "b", "c"])
        );

    [Theory]
    [InlineData(false, 0.05)]
    [InlineData(false, 0.002)]
    [InlineData(false, 0.001)]
    [InlineData(true, 0.005)]
    [InlineData(true, 0.002)]
    public void The_first_samples_tell_what_a_run_to_a_precision_takes(bool hasCounts, double precision)
    {
        Network network = hasCounts ? Mixed : Bands.Network;
        var options = new AnalysisOptions { Permutations = 50_000, Realisations = 50_000, Threads = 1 };
        double expected = Early(network, options, precision);

        PassageResult run = PassageTimes.Analyse(network, options with { Precision = precision, Seed = 2 });
        double taken = (hasCounts ? 2 : 1) * Examples.Entries(run.PermutationsUsed).Average();
        Assert.InRange(expected / taken, 0.5, 2);
    }

    [Fact]
    public void There_is_none_for_a_shard_an_exact_null_or_no_null()
    {
        Network path = Examples.Parse("a-b b-c c-d d-e e-f f-g g-h", "AAAABBBB");
        var few = new AnalysisOptions { Permutations = 64 };

        Assert.NotNull(PassageTimes.Sample(Bands.Network, few, new()).Outlook());
        Assert.Null(PassageTimes.Sample(Bands.Network, few, new() { ShardCount = 2 }).Outlook());
        Assert.Null(PassageTimes.Sample(Bands.Network, new() { Permutations = 0 }, new()).Outlook());
        Assert.Null(PassageTimes.Sample(path, new(), new()).Outlook());
    }

    /// <summary>What is expected after 128 samples, when the command asks.</summary>
    private static double Early(Network network, AnalysisOptions options, double precision)
    {
        double? first = null;
        using var enough = new CancellationTokenSource();
        var sampling = new SamplingOptions
        {
            CheckpointInterval = TimeSpan.Zero,
            Checkpoint = state =>
            {
                if (first is null && state.CompletedSamples == 128)
                {
                    first = state.Outlook()!.SamplesFor(precision);
                    enough.Cancel();
                }
            },
        };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            PassageTimes.Sample(network, options, sampling, null, enough.Token)
        );
        return first!.Value;
    }
}
