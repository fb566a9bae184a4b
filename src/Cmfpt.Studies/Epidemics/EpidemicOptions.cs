using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>The two probabilities of one step of an epidemic.</summary>
/// <param name="Beta">β: that an infected node infects the one neighbour it picks.</param>
/// <param name="Mu">μ: that an infected node recovers (SIR) or becomes susceptible again (SIS).</param>
public readonly record struct EpidemicRates(double Beta, double Mu);

/// <summary>What to simulate. The seed and the threads are those of the <see cref="AnalysisOptions"/>.</summary>
public sealed record EpidemicOptions
{
    /// <summary>The rates to simulate. Each pair gives the same numbers whichever others are listed.</summary>
    public IReadOnlyList<EpidemicRates> Rates { get; init; } = [new(0.7, 0.1)];

    /// <summary>SIR runs from each seed node; 0 skips the model.</summary>
    public int SirRuns { get; init; } = 200;

    /// <summary>SIS runs from each seed node; 0 skips the model.</summary>
    public int SisRuns { get; init; } = 5;

    /// <summary>
    /// Seeds a random sample of this many nodes of each class. The default is every node that has a class.
    /// </summary>
    public int? SeedsPerClass { get; init; }

    /// <summary>The step at which an SIR run is cut short.</summary>
    public int MaxSteps { get; init; } = 100_000;

    /// <summary>The steps that an SIS run is given to settle.</summary>
    public int BurnIn { get; init; } = 500;

    /// <summary>The steps after that over which its infected shares are averaged.</summary>
    public int Window { get; init; } = 200;

    /// <summary>Checks every value, as the study does before it starts.</summary>
    /// <exception cref="InvalidInputException">One is out of range.</exception>
    public void Validate()
    {
        Require.AtLeast(1, Rates.Count, "The number of (beta, mu) pairs");
        foreach (EpidemicRates rates in Rates)
        {
            Require.Probability(rates.Beta, "The infection probability beta");
            Require.Probability(rates.Mu, "The recovery probability mu");
        }

        Require.AtLeast(0, SirRuns, "The number of SIR runs");
        Require.AtLeast(0, SisRuns, "The number of SIS runs");
        Require.AtLeast(1, Math.Max(SirRuns, SisRuns), "The number of SIR runs or of SIS runs");
        Require.AtLeast(1, SeedsPerClass ?? 1, "The number of seeds per class");
        Require.AtLeast(1, MaxSteps, "The step limit");
        Require.AtLeast(0, BurnIn, "The burn-in");
        Require.AtLeast(1, Window, "The window");
    }
}
