namespace Cmfpt.Solvers;

/// <summary>
/// The order of a graph's nodes and the analysis of its factor, which depend on neither classes nor options. Analyses
/// that share one find them once, and give the numbers that they would give alone. Safe to share among threads.
/// </summary>
public sealed class GraphOrdering
{
    private readonly Lazy<WalkMatrix> matrix;
    private readonly Lock gate = new();
    private Elimination? elimination;

    /// <summary>Does no work until an analysis needs it.</summary>
    public GraphOrdering(Graph graph)
    {
        ArgumentNullException.ThrowIfNull(graph);
        Graph = graph;
        matrix = new(() => new(graph, SweepOrder.Of(graph)));
    }

    internal Graph Graph { get; }

    /// <summary>That of the walk without a horizon.</summary>
    internal WalkMatrix Matrix => matrix.Value;

    // Not a Lazy, which would keep one analysis's cancellation for the next.
    internal Elimination Eliminate(CancellationToken cancellation)
    {
        lock (gate)
        {
            return elimination ??= new(Matrix, cancellation);
        }
    }
}
