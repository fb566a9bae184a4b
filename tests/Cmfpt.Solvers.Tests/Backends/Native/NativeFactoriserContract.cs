using System.Runtime.CompilerServices;
using static Cmfpt.Solvers.Tests.TestSystems;

namespace Cmfpt.Solvers.Tests;

/// <summary>What a back end that holds native memory must do besides.</summary>
public abstract class NativeFactoriserContract(SolverKind kind) : FactoriserContract(kind)
{
    protected AnalysisOptions Options =>
        new()
        {
            Solver = Kind,
            MklPath = RequireLibrary(),
            Permutations = 100,
            Threads = 3,
        };

    [SkippableFact]
    public void Solves_with_a_horizon() => HorizonTests.AssertExact(Options);

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Keeps_its_analysis_for_small_classes_and_not_for_large_ones_where_fill_is_heavy(bool directed)
    {
        const int Size = 600;
        var random = new Random(5);
        WalkMatrix matrix = Matrix(RingWithChords(Size, 4 * Size, directed, random));
        int[] order = new Elimination(matrix, default).Order;
        int before = LiveAfterCollection();
        using var factoriser = (ReusingFactoriser)NewFactoriser(Kind, matrix, order, RequireLibrary());
        using IFactoriser managed = NewFactoriser(SolverKind.CSparse, matrix, order, null);

        int[] analyses = Array.ConvertAll(
            [3, 1, 400, 400, 2, 2],
            targets =>
            {
                bool[] isFixed = Fix(Size, targets, random);
                Assert.All(
                    managed
                        .FactoriseAndSolve(isFixed, matrix.Strength)
                        .Zip(factoriser.FactoriseAndSolve(isFixed, matrix.Strength)),
                    pair => Near.Equal(pair.First, pair.Second, 1e-9)
                );
                return factoriser.Analyses;
            }
        );

        Assert.Equal([1, 1, 2, 3, 4, 4], analyses);
        Assert.Equal(before + 1, CountedHandle.Live);
    }

    [SkippableFact]
    public void Disposal_frees_the_handle()
    {
        int before = LiveAfterCollection();
        using (IFactoriser factoriser = Create(Matrix(false, (0, 1, 1)), out _))
        {
            Assert.True(factoriser.Factorise([false, true]));
            Assert.Equal(before + 1, CountedHandle.Live);
        }

        Assert.Equal(before, CountedHandle.Live);
    }

    [SkippableFact]
    public void The_finaliser_frees_a_forgotten_handle()
    {
        int before = LiveAfterCollection();
        Assert.Equal(before + 1, FactoriseAndForget());
        Assert.Equal(before, LiveAfterCollection());
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_analysis_uses_this_solver_alone_repeats_on_any_threads_and_frees_its_handles(bool directed)
    {
        int before = LiveAfterCollection();
        Network network = RingNetwork(directed);

        PassageResult one = PassageTimes.Analyse(network, Options with { Threads = 1 });
        PassageResult three = PassageTimes.Analyse(network, Options);

        Assert.Equal(before, CountedHandle.Live);
        Assert.Equal([Kind], three.Solvers);
        Assert.True(three.IsCertified);
        PassageResult managed = PassageTimes.Analyse(network, Options with { Solver = SolverKind.CSparse });
        Assert.Equal(Examples.Numbers(one), Examples.Numbers(three));
        Assert.All(Examples.Entries(managed.TauNormalised).Zip(Examples.Entries(three.TauNormalised)), pair =>
            Near.Equal(pair.First, pair.Second, 2e-8)
        );
    }

    [SkippableFact]
    public async Task Cancelling_an_analysis_frees_its_handles()
    {
        int before = LiveAfterCollection();
        using var cancellation = new CancellationTokenSource();
        AnalysisOptions endless = Options with { Permutations = 10_000_000 };

        Task analysis = Task.Run(() => PassageTimes.Analyse(RingNetwork(false), endless, null, cancellation.Token));
        SpinWait.SpinUntil(() => CountedHandle.Live >= before + 2 || analysis.IsCompleted);
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => analysis);
        Assert.Equal(before, CountedHandle.Live);
    }

    [SkippableFact]
    public void An_error_from_the_caller_frees_the_handles()
    {
        int before = LiveAfterCollection();
        var sampling = new SamplingOptions
        {
            CheckpointInterval = TimeSpan.Zero,
            Checkpoint = _ =>
            {
                if (CountedHandle.Live > before)
                {
                    throw new IOException("The disk is full.");
                }
            },
        };
        AnalysisOptions options = Options;

        Assert.Throws<IOException>(() => PassageTimes.Sample(RingNetwork(false), options, sampling));
        Assert.Equal(before, CountedHandle.Live);
    }

    /// <summary>One small class and two large ones.</summary>
    protected static Network RingNetwork(bool directed) =>
        Network.Prepare(
            RingWithChords(60, 120, directed, new Random(9)),
            NodeClasses.FromLabels(
                Array.ConvertAll(Identity(60), node => node < 4 ? 0 : 1 + (node % 2)),
                ["A", "B", "C"]
            )
        );

    protected static int LiveAfterCollection()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        return CountedHandle.Live;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int FactoriseAndForget()
    {
        IFactoriser factoriser = Create(Matrix(false, (0, 1, 1)), out _);
        Assert.True(factoriser.Factorise([false, true]));
        int live = CountedHandle.Live;
        GC.KeepAlive(factoriser);
        return live;
    }
}
