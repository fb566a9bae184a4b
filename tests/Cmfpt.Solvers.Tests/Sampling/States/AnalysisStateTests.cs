using System.IO.Compression;
using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class AnalysisStateTests
{
    private static readonly AnalysisOptions Options = new()
    {
        Permutations = 203,
        Realisations = 150,
        TestsNodes = true,
    };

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

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_checkpoint_that_is_kept_never_changes_and_a_lent_one_is_the_same(bool counts)
    {
        List<AnalysisState> kept = [];
        List<byte[]> lent = [];
        var (options, often) = (
            Options with
            {
                Threads = 1,
            },
            new SamplingOptions { CheckpointInterval = TimeSpan.Zero }
        );

        PassageTimes.Sample(Input(counts), options, often with { Checkpoint = kept.Add });
        PassageTimes.Sample(Input(counts), options, new() { ResumeFrom = kept[5] });
        PassageTimes.Sample(
            Input(counts),
            options,
            often with { Checkpoint = state => lent.Add(state.ToBytes()), LendsCheckpoints = true }
        );

        Assert.Equal(lent, kept.Select(state => state.ToBytes()));
    }

    [Fact]
    public void A_target_that_was_entered_before_an_interruption_counts_once()
    {
        AnalysisOptions options = Options with { Threads = 1 };
        List<AnalysisState> saved = [];
        byte[] whole = PassageTimes
            .Sample(Input(false), options, new() { Checkpoint = saved.Add, CheckpointInterval = TimeSpan.Zero })
            .ToBytes();
        SampleState behind = saved[3].Samples;
        TestSums ahead = new([saved[4].Samples.NullTests.Targets[0], .. behind.NullTests.Targets[1..]]);

        var resume = new SamplingOptions { ResumeFrom = new(behind with { NullTests = ahead }) };

        Assert.Equal(whole, PassageTimes.Sample(Input(false), options, resume).ToBytes());
    }

    [Fact]
    public void The_nodes_tests_take_the_same_room_after_any_number_of_blocks()
    {
        static int Room(int permutations) =>
            Size(permutations, testsNodes: true) - Size(permutations, testsNodes: false);

        // 63 blocks are six subtrees of tallies, and 64 are one.
        Assert.InRange(Room(63 * 16) - Room(64 * 16), -20, 20);

        // Each target also has a pool of 2,048 counts, which are mostly one byte long.
        Assert.InRange(Room(64 * 16) - (2 * 2048), 31 * 25 * 2, 38 * 25 * 2);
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

        bytes[8] = 5;
        AssertRefused("format version 5", () => AnalysisState.FromBytes(bytes));
    }

    [Fact]
    public void States_are_read_one_after_another_from_a_stream_that_cannot_seek()
    {
        // The node times of 360,000 nodes are a list that is read in several pieces.
        AnalysisState[] states =
        [
            PassageTimes.Sample(Input(true), Options, new()),
            PassageTimes.Sample(Random(360_000, 720_000, 2, 0, false, true, 1).Network, new() { Permutations = 0 }, new()),
        ];
        var packed = new MemoryStream();
        using (var packing = new GZipStream(packed, CompressionLevel.NoCompression, leaveOpen: true))
        {
            Assert.All(states, state => Assert.Equal(state.ToBytes().Length, state.WriteTo(packing)));
        }

        packed.Position = 0;
        using var source = new GZipStream(packed, CompressionMode.Decompress);
        Assert.All(states, state => Assert.True(state.ToBytes().SequenceEqual(AnalysisState.ReadFrom(source).ToBytes())));
        Assert.Equal(-1, source.ReadByte());
        AssertRefused("other bytes follow", () => AnalysisState.FromBytes([.. states[0].ToBytes(), 0]));
    }

    [Fact]
    public void A_state_does_not_grow_with_the_permutations()
    {
        // Only the digits of its counts do.
        Assert.InRange(Size(1 << 14) / (double)Size(1 << 10), 1, 1.01);
    }

    [Fact]
    public void Realisations_reuse_the_nodes_sums_and_count_them_against_the_cap()
    {
        const int Nodes = 4096,
            Classes = 4,
            SumBytes = 8 * Nodes * Classes;
        double[] counts = [.. Enumerable.Range(0, Nodes * Classes).Select(k => 1.0 + (k * k % 7))];
        var network = Network.Prepare(Bands(64, 2).Graph, ClassCounts.FromRows(counts, ["a", "b", "c", "d"]));
        var options = new AnalysisOptions { Permutations = 0, Threads = 1, Solver = SolverKind.LanesIterative };

        // 32 more blocks take less than one array of sums each, and make the tree one level deeper.
        Assert.InRange(Allocated(64 * 16) - Allocated(32 * 16), 0, 24 * SumBytes);
        Assert.Equal(SumBytes, Needed(64 * 16) - Needed(32 * 16));

        long Allocated(int realisations)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            PassageTimes.Sample(network, options with { Realisations = realisations }, new());
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        long Needed(int realisations) =>
            Assert
                .Throws<MemoryLimitException>(() =>
                    PassageTimes.Analyse(network, options with { Realisations = realisations, MaxMemory = 1 })
                )
                .PredictedBytes;
    }

    [Fact]
    public void A_long_exact_null_is_not_kept_and_its_tests_stay_exact()
    {
        // Of the 293,930 ways to put 9 nodes of a class on a path of 21, the two at its ends are the most extreme.
        var path = new Example(
            Graph.FromEdges(Enumerable.Range(0, 20).Select(node => (node, node + 1))),
            [.. Enumerable.Range(0, 21).Select(node => node < 9 ? 1 : 0)],
            2
        );
        var options = new AnalysisOptions { Permutations = 300_000 };

        AnalysisState merged = AnalysisState.Merge(
            from index in Enumerable.Range(0, 2)
            let shard = PassageTimes.Sample(path.Network, options, new() { ShardIndex = index, ShardCount = 2 })
            select AnalysisState.FromBytes(shard.ToBytes())
        );

        PassageResult result = merged.ToResult();
        Assert.InRange(merged.ToBytes().Length, 0, 500_000);
        Assert.True(result.IsNullExact);
        Assert.Equal(2.0 / 293_930, result.PGlobal);
        IndexTest test = result.TestOf(tau => tau[0, 1] + tau[1, 0]);
        Assert.Equal((1 / 1025.0, 1024), (test.P, test.Shuffles));
        Assert.InRange(test.Chance, 1.9, 2.1);
    }

    private static int Size(int permutations, bool testsNodes = false) =>
        PassageTimes
            .Sample(Bands(5, 2).Network, new() { Permutations = permutations, TestsNodes = testsNodes }, new())
            .ToBytes()
            .Length;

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
