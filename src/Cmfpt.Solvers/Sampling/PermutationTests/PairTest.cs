namespace Cmfpt.Solvers;

/// <summary>
/// The observed value of each pair that shuffles are set against, and its relative error.
/// </summary>
internal sealed record ObservedStatistic(double[] Values, double ErrorBound)
{
    /// <inheritdoc cref="MaxT.Pilot"/>
    public float[][] Pilot { get; init; } = [];
}

/// <summary>What some shuffles say of the tested value of one pair: τ, or for class counts the annealed time.</summary>
/// <param name="Values">The finite values.</param>
/// <param name="Tails">Where all values lie against the observed one.</param>
internal readonly record struct PairTest(Moments Values, PermutationTest Tails);
