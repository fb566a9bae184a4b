using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>Correlations of one simulated quantity with τ̃ and with the paper's two baselines.</summary>
public sealed class EpidemicCorrelations
{
    internal EpidemicCorrelations() { }

    /// <summary>Against τ̃.</summary>
    public Correlation TauNormalised { get; internal init; } = null!;

    /// <summary>Against <see cref="EpidemicResult.Contacts"/>.</summary>
    public Correlation Contacts { get; internal init; } = null!;

    /// <summary>Against <see cref="EpidemicResult.ContactShares"/>.</summary>
    public Correlation ContactShares { get; internal init; } = null!;
}

/// <summary>SIR at one pair of rates. In each matrix, row = the seed's class and column = the class reached.</summary>
public sealed class SirOutcome
{
    internal SirOutcome() { }

    /// <summary>The first step with the most infected nodes in the class, averaged over the runs that reached it.</summary>
    public ClassMatrix PeakTime { get; internal init; } = null!;

    /// <summary>The standard error of <see cref="PeakTime"/>.</summary>
    public ClassMatrix PeakTimeStandardError { get; internal init; } = null!;

    /// <summary>The number of runs behind each entry.</summary>
    public ClassMatrix RunsReached { get; internal init; } = null!;

    /// <summary>The number of runs, from all seeds.</summary>
    public long Runs { get; internal init; }

    /// <summary>The runs that were stopped at <see cref="EpidemicOptions.MaxSteps"/>. Their peaks so far count.</summary>
    public long RunsCutShort { get; internal init; }

    /// <summary>Of <see cref="PeakTime"/>, over all ordered pairs of classes, the diagonal included.</summary>
    public EpidemicCorrelations Correlations { get; internal init; } = null!;
}

/// <summary>SIS at one pair of rates.</summary>
public sealed class SisOutcome
{
    internal SisOutcome() { }

    /// <summary>ρ: the infected share of each class in the window, over the surviving runs. NaN if there are none.</summary>
    public IReadOnlyList<Estimate> InfectedShare { get; internal init; } = [];

    /// <summary>The number of runs, from all seeds.</summary>
    public long Runs { get; internal init; }

    /// <summary>The runs that still had an infected node at the end of the window.</summary>
    public long SurvivingRuns { get; internal init; }

    /// <summary>False if the number infected clearly differs between the two halves of the window.</summary>
    public bool IsStationary { get; internal init; }

    /// <summary>Of <see cref="InfectedShare"/>, over the classes, with the diagonal of each matrix.</summary>
    public EpidemicCorrelations Correlations { get; internal init; } = null!;
}

/// <summary>Both models at one pair of rates.</summary>
public sealed class EpidemicOutcome
{
    internal EpidemicOutcome(EpidemicRates rates, SirOutcome? sir, SisOutcome? sis) =>
        (Rates, Sir, Sis) = (rates, sir, sis);

    /// <summary>β and μ.</summary>
    public EpidemicRates Rates { get; }

    /// <summary>The SIR runs; null if they were skipped.</summary>
    public SirOutcome? Sir { get; }

    /// <summary>The SIS runs; null if they were skipped.</summary>
    public SisOutcome? Sis { get; }
}

/// <summary>Simulated epidemics, beside the passage times of the same network.</summary>
public sealed class EpidemicResult
{
    internal EpidemicResult() { }

    /// <summary>The passage times. Its classes give the order of every matrix and list here.</summary>
    public PassageResult Passage { get; internal init; } = null!;

    /// <summary>What was simulated.</summary>
    public EpidemicOptions Options { get; internal init; } = null!;

    /// <summary>
    /// W: the sum of w_ij over i in one class and j in another. An undirected edge within a class counts twice.
    /// </summary>
    public ClassMatrix Contacts { get; internal init; } = null!;

    /// <summary><see cref="Contacts"/> with each row divided by its sum.</summary>
    public ClassMatrix ContactShares { get; internal init; } = null!;

    /// <summary>One outcome for each of <see cref="EpidemicOptions.Rates"/>.</summary>
    public IReadOnlyList<EpidemicOutcome> Outcomes { get; internal init; } = [];

    /// <summary>Warnings about the simulations. Those of <see cref="Passage"/> are not repeated.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
