namespace Cmfpt.Solvers;

/// <summary>
/// Labellings that are seldom drawn, and that move the mean time to one class by about the same amount.
/// </summary>
/// <param name="Series">The series that could draw them.</param>
/// <param name="Target">The class.</param>
/// <param name="IsReturn">Whether they move its return time, and not the times from other classes.</param>
/// <param name="Chance">The chance that a sample is one of them.</param>
/// <param name="Size">How far each moves the time, in steps.</param>
internal readonly record struct RareEvent(Series Series, int Target, bool IsReturn, double Chance, double Size)
{
    /// <summary>
    /// Their slope in the control 1 / Σ visits, if they are extremes of the target's strength, and otherwise 0. It is
    /// above 1 on nodes with self-loops, whose visits are not all arrivals.
    /// </summary>
    public double Slope { get; init; }
}

/// <summary>The null mean and deviation of the times to any class of so many nodes, over all its placements.</summary>
internal readonly record struct ExactNull(
    double Nodes,
    double Hitting,
    double HittingDeviation,
    double Return,
    double ReturnDeviation
);

/// <summary>What every shard works out alike before it samples. States of format 1 have none.</summary>
/// <param name="Tested">
/// The observed value that the shuffles are set against, by pair; empty if it is τ.
/// </param>
/// <param name="Record">The solves that this took.</param>
/// <param name="RareEvents">What the samples could miss.</param>
/// <param name="ExactNulls">The null means that need no samples.</param>
internal sealed record Precomputed(
    double[] Tested,
    SolveRecord Record,
    RareEvent[] RareEvents,
    ExactNull[] ExactNulls
)
{
    /// <summary>The tested time of each [target][node], where the nodes' null means are of that time.</summary>
    public double[] TestedNodes { get; init; } = [];
}
