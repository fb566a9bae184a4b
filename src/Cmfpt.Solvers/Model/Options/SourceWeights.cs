namespace Cmfpt.Solvers;

/// <summary>
/// The weight of each node in the mean over a source class. In the null model, weights stay with their nodes.
/// </summary>
public sealed class SourceWeights
{
    private SourceWeights(double[]? values) => Values = values;

    /// <summary>Every node counts the same, as in the paper.</summary>
    public static SourceWeights Uniform { get; } = new(null);

    /// <summary>
    /// Each node counts by the share of its time that the walker spends there, if it never gives up. On an undirected
    /// graph that is its strength, in however many pieces. A directed graph must be strongly connected.
    /// </summary>
    public static SourceWeights Stationary { get; } = new(null);

    internal double[]? Values { get; }

    /// <summary>Takes a weight for each node of the graph as it was given, before trimming.</summary>
    /// <exception cref="InvalidInputException">A weight is negative or not finite.</exception>
    public static SourceWeights FromValues(ReadOnlySpan<double> weights)
    {
        double[] values = weights.ToArray();
        int bad = Array.FindIndex(values, weight => !(double.IsFinite(weight) && weight >= 0));
        return bad < 0
            ? new(values)
            : throw new InvalidInputException(
                Wording.Text($"Node {bad} has source weight {values[bad]}; it must be finite and not negative.")
            );
    }
}
