using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>One system in a result.json: a graph, a city, or one chamber in one Congress.</summary>
public sealed class SavedResult
{
    internal SavedResult() { }

    /// <summary>The chamber and the Congress, such as "Senate 115", for a result of roll calls; otherwise null.</summary>
    public string? Term { get; internal init; }

    /// <summary>The number of the Congress, for a result of roll calls.</summary>
    public int? Congress { get; internal init; }

    /// <summary>The analysis of the graph; of a city, the residential one. Null for a city with commuting alone.</summary>
    public SavedAnalysis? Main { get; internal init; }

    /// <summary>The analysis of a city's commuting, if there was one.</summary>
    public SavedAnalysis? Dynamic { get; internal init; }
}

/// <summary>What a result.json holds on one graph.</summary>
public sealed class SavedAnalysis
{
    internal SavedAnalysis() { }

    /// <summary>The number of nodes that were analysed.</summary>
    public int Nodes { get; internal init; }

    /// <summary>τ̃. Its classes are those of the analysis.</summary>
    public ClassMatrix TauNormalised { get; internal init; } = null!;

    /// <summary>The standard error of τ̃.</summary>
    public ClassMatrix TauNormalisedStandardError { get; internal init; } = null!;

    /// <summary>Whether the times are from solves that all met their tolerance, or from simulated walks.</summary>
    public bool IsCertified { get; internal init; }

    /// <summary>The key "method": exact, annealed, mean-field or monte-carlo.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>The horizon of its walks; null if they had none. Times compare only at the same one.</summary>
    public double? Horizon => Number("horizon") is > 1 and double horizon ? horizon : null;

    /// <summary>Whether its graph is directed; null if the result does not say.</summary>
    public bool? IsDirected { get; internal init; }

    /// <summary>How its points or polygons were joined, in words; null for a graph that came with its edges.</summary>
    public string? Neighbours { get; internal init; }

    /// <summary>Whether it is of commuting, and its tests shuffled the residents.</summary>
    public bool ShufflesResidents { get; internal init; }

    /// <summary>The names of the solvers.</summary>
    public IReadOnlyList<string> Solvers { get; internal init; } = [];

    /// <summary>The seed.</summary>
    public ulong Seed { get; internal init; }

    /// <summary>The warnings of the analysis.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Dictionary<string, double> Numbers { get; init; } = [];

    internal Dictionary<string, double[]> Lists { get; init; } = [];

    /// <summary>
    /// The numbers under a key, such as <c>class_sizes</c>, and those of a matrix row by row. Empty if it is absent.
    /// </summary>
    public IReadOnlyList<double> List(string key) => Lists.GetValueOrDefault(key, []);

    /// <summary>
    /// The number under a key, such as <c>xi</c> or <c>polarisation.index_se</c>. NaN if it is null or absent.
    /// </summary>
    public double Number(string key) => Numbers.GetValueOrDefault(key, double.NaN);
}
