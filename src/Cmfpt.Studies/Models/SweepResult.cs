using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>The points of a phase diagram of <see cref="Lattices.Gaussian"/>: every σ with every r.</summary>
public sealed record SweepOptions
{
    /// <summary>The side of the lattice.</summary>
    public int Size { get; init; } = 60;

    /// <summary>The standard deviations σ of the Gaussian, in lattice steps.</summary>
    public IReadOnlyList<double> Sigmas { get; init; } = [7, 8, 9, 11, 14, 20, 28];

    /// <summary>The black shares r of the nodes.</summary>
    public IReadOnlyList<double> Ratios { get; init; } = [0.1, 0.3, 0.5, 0.7, 0.9];

    /// <summary>The number of random colourings to average at each point.</summary>
    public int Colourings { get; init; } = 20;
}

/// <summary>
/// One point of the phase diagram. The standard errors cover the scatter among colourings and the sampling of the null
/// model; they are NaN for a single colouring.
/// </summary>
public sealed class SweepPoint
{
    internal SweepPoint() { }

    /// <summary>σ.</summary>
    public double Sigma { get; internal init; }

    /// <summary>r.</summary>
    public double Ratio { get; internal init; }

    /// <summary>The mean τ̃ from black to white: the diagram's horizontal axis.</summary>
    public Estimate BlackToWhite { get; internal init; }

    /// <summary>The mean τ̃ from white to black.</summary>
    public Estimate WhiteToBlack { get; internal init; }

    /// <summary><see cref="BlackToWhite"/> over <see cref="WhiteToBlack"/>: the vertical axis.</summary>
    public Estimate Asymmetry { get; internal init; }

    /// <summary>
    /// The first colouring, which is the one that <see cref="Lattices.Gaussian"/> gives for the same seed.
    /// </summary>
    public Lattice Example { get; internal init; } = null!;
}

/// <summary>The phase diagram of the Gaussian model.</summary>
public sealed class SweepResult
{
    internal SweepResult() { }

    /// <summary>What was swept.</summary>
    public SweepOptions Options { get; internal init; } = null!;

    /// <summary>The points, by r and then by σ, in the order given.</summary>
    public IReadOnlyList<SweepPoint> Points { get; internal init; } = [];

    /// <summary>The most shuffles behind the null model of any r.</summary>
    public int Permutations { get; internal init; }

    /// <summary>The horizon of the walks; null if they had none.</summary>
    public double? Horizon { get; internal init; }

    /// <summary>The seed.</summary>
    public ulong Seed { get; internal init; }

    /// <summary>The largest certified relative error of any solve.</summary>
    public double ErrorBound { get; internal init; }

    /// <summary>Whether every solve met its tolerance.</summary>
    public bool IsCertified { get; internal init; }

    /// <summary>The solvers whose answers were used.</summary>
    public IReadOnlyList<SolverKind> Solvers { get; internal init; } = [];

    /// <summary>The distinct warnings of all the analyses.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; internal init; } = [];
}
