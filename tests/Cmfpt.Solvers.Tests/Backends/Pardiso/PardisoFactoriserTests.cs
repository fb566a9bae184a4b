using static Cmfpt.Solvers.Tests.PardisoDouble;
using static Cmfpt.Solvers.Tests.TestSystems;

namespace Cmfpt.Solvers.Tests;

/// <summary>The contract against Intel's own library, wherever the default search finds it.</summary>
[Collection(NativeBuild.Alone)]
public sealed class PardisoOnMklTests() : NativeFactoriserContract(SolverKind.Pardiso)
{
    protected override string? RequireLibrary()
    {
        Availability found = FactoriserCatalogue.Probe(SolverKind.Pardiso, null);
        Skip.IfNot(found.IsAvailable, found.Detail);
        return null;
    }
}

/// <summary>The same contract against the double, and what only the double can show.</summary>
[Collection(NativeBuild.Alone)]
public sealed class PardisoOnDoubleTests() : NativeFactoriserContract(SolverKind.Pardiso)
{
    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Analyses_a_light_graph_once_on_one_thread_and_breaks_no_rule(bool directed)
    {
        long[] before = Array.ConvertAll(Enum.GetValues<Counter>(), Count);
        var random = new Random(5);
        using (IFactoriser factoriser = Create(Matrix(RingWithChords(40, 80, directed, random)), out WalkMatrix matrix))
        {
            Array.ForEach([1, 10, 20], targets =>
                factoriser.FactoriseAndSolve(Fix(40, targets, random), matrix.Strength)
            );
        }

        long Growth(Counter counter) => Count(counter) - before[(int)counter];
        Assert.Equal((1, 3), (Growth(Counter.Analyses), Growth(Counter.Factorisations)));
        Assert.Equal((0, 0, 0), (Growth(Counter.Breaches), Growth(Counter.ThreadedCalls), Growth(Counter.LiveHandles)));
    }

    [SkippableFact]
    public void Restores_the_thread_count_of_a_caller_who_also_uses_MKL()
    {
        MklLibrary library = MklLibrary.Load(RequireLibrary());
        using IFactoriser factoriser = Create(Matrix(false, (0, 1, 1)), out _);
        library.ExchangeLocalThreads(5);

        factoriser.Factorise([false, true]);

        Assert.Equal(5, library.ExchangeLocalThreads(0));
    }

    [SkippableTheory]
    [InlineData(11, -3, "analysis with error -3")]
    [InlineData(22, -2, "ran out of memory")]
    [InlineData(33, -5, "solve with error -5")]
    public void An_error_is_reported_and_leaks_nothing(long phase, long error, string phrase)
    {
        long before = Count(Counter.LiveHandles);
        using (IFactoriser factoriser = Create(Matrix(false, (0, 1, 1)), out WalkMatrix matrix))
        {
            WhileFailing(phase, error, () =>
                Assert.Contains(
                    phrase,
                    Assert.Throws<SolverFailedException>(() => factoriser.Factorise([false, true])).Message,
                    StringComparison.Ordinal
                )
            );
            Assert.Equal([1, 0], factoriser.FactoriseAndSolve([false, true], matrix.Strength));
        }

        Assert.Equal(before, Count(Counter.LiveHandles));
    }

    [SkippableTheory]
    [InlineData(11)]
    [InlineData(22)]
    [InlineData(33)]
    public void An_error_in_any_phase_ends_an_analysis_and_frees_its_handles(long phase)
    {
        (int, long) before = (LiveAfterCollection(), Count(Counter.LiveHandles));

        WhileFailing(phase, -2, () =>
            Assert.Throws<SolverFailedException>(() => PassageTimes.Analyse(RingNetwork(true), Options))
        );

        Assert.Equal(before, (CountedHandle.Live, Count(Counter.LiveHandles)));
    }

    [SkippableTheory]
    [InlineData(22)]
    [InlineData(33)]
    public void A_zero_pivot_is_no_error_in_either_phase(long phase)
    {
        using IFactoriser factoriser = Create(Matrix(false, (0, 1, 1)), out _);

        WhileFailing(phase, -4, () => Assert.False(factoriser.Factorise([false, true])));
    }

    protected override string? RequireLibrary() => NativeBuild.RequireDouble();
}
