using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class AnalysisStateTests
{
    private static readonly AnalysisOptions Options = new() { Permutations = 203, Realisations = 150 };

    [Theory]
    [InlineData(false, 3)]
    [InlineData(false, 20)]
    [InlineData(true, 4)]
    public void Shards_merge_in_any_order_into_the_bits_of_one_run(bool counts, int shards)
    {
        AnalysisState[] parts =
        [
            .. Enumerable
                .Range(0, shards)
                .Reverse()
                .Select(index =>
                    AnalysisState.FromBytes(
                        PassageTimes
                            .Sample(Input(counts), Options, new() { ShardIndex = index, ShardCount = shards })
                            .ToBytes()
                    )
                ),
        ];
        Assert.All(parts, part => Assert.True(part.IsComplete));
        Assert.Equal(
            PassageTimes.Sample(Input(counts), Options, new()).ToBytes(),
            AnalysisState.Merge(parts).ToBytes()
        );

        AnalysisState some = AnalysisState.Merge(parts[1..]);
        Assert.False(some.IsComplete);
        Assert.Equal(WarningKind.Incomplete, Assert.Single(some.ToResult().Warnings).Kind);
        Assert.Throws<InvalidStateException>(() => AnalysisState.Merge([.. parts, parts[0]]));
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, null)]
    [InlineData(false, 0.004)]
    public void A_run_resumes_from_every_checkpoint_into_the_same_bits(bool counts, double? precision)
    {
        AnalysisOptions options = Options with
        {
            Precision = precision,
            Permutations = precision is null ? 203 : 5000,
            Threads = 3,
        };
        var saved = new List<byte[]>();
        byte[] whole = PassageTimes
            .Sample(
                Input(counts),
                options,
                new() { Checkpoint = state => saved.Add(state.ToBytes()), CheckpointInterval = TimeSpan.Zero }
            )
            .ToBytes();
        Assert.True(saved.Count > 10);
        Assert.All(saved.Append(whole), bytes =>
            Assert.Equal(
                whole,
                PassageTimes
                    .Sample(Input(counts), options, new() { ResumeFrom = AnalysisState.FromBytes(bytes) })
                    .ToBytes()
            )
        );
    }

    [Fact]
    public void Cancelling_saves_what_is_done()
    {
        using var source = new CancellationTokenSource();
        AnalysisState? last = null;
        var cancelPartWay = new OnProgress(progress =>
        {
            if (progress is { Stage: AnalysisStage.Sampling, Completed: >= 48 })
            {
                source.Cancel();
            }
        });
        Assert.ThrowsAny<OperationCanceledException>(() =>
            PassageTimes.Sample(
                Input(false),
                Options with
                {
                    Threads = 1,
                },
                new() { Checkpoint = state => last = state },
                cancelPartWay,
                source.Token
            )
        );
        Assert.Equal((48, false), (last!.CompletedSamples, last.IsComplete));
    }

    [Fact]
    public void A_checkpoint_of_another_analysis_is_refused_with_the_reason()
    {
        var resume = new SamplingOptions { ResumeFrom = PassageTimes.Sample(Input(false), Options, new()) };
        AssertRefused("another graph", () => PassageTimes.Sample(Bands(7, 3).Network, Options, resume));
        AssertRefused("seed=1, not seed=2", () => PassageTimes.Sample(Input(false), Options with { Seed = 2 }, resume));
        AssertRefused("not 1/2", () =>
            PassageTimes.Sample(Input(false), Options, resume with { ShardIndex = 1, ShardCount = 2 })
        );
    }

    [Fact]
    public void Damage_and_newer_formats_are_refused()
    {
        byte[] bytes = PassageTimes.Sample(Parse("a-b b-c", "AAB"), Options, new()).ToBytes();
        for (int at = 0; at < bytes.Length; at++)
        {
            byte[] flipped = [.. bytes];
            flipped[at] ^= 0x10;
            Assert.Throws<InvalidStateException>(() => AnalysisState.FromBytes(flipped));
            Assert.Throws<InvalidStateException>(() => AnalysisState.FromBytes(bytes.AsSpan(0, at)));
        }

        bytes[8] = 3;
        AssertRefused("format version 3", () => AnalysisState.FromBytes(bytes));
    }

    [Fact]
    public void A_state_does_not_grow_with_the_permutations()
    {
        int Size(int permutations) =>
            PassageTimes.Sample(Bands(5, 2).Network, new() { Permutations = permutations }, new()).ToBytes().Length;
        // Only the digits of its counts do.
        Assert.InRange(Size(1 << 14) / (double)Size(1 << 10), 1, 1.01);
    }

    private static void AssertRefused(string reason, Func<object> action) =>
        Assert.Contains(reason, Assert.Throws<InvalidStateException>(action).Message, StringComparison.Ordinal);

    private static Network Input(bool counts) =>
        counts
            ? Network.Prepare(
                Bands(8, 3).Graph,
                ClassCounts.FromRows([.. Enumerable.Range(0, 64 * 3).Select(k => 1.0 + (k * k % 7))], ["a", "b", "c"])
            )
            : Bands(8, 3).Network;
}
