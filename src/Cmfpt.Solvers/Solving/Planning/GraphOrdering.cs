namespace Cmfpt.Solvers;

/// <summary>
/// The order of a graph's nodes and the analysis of its factor, which depend on neither classes nor options. Analyses
/// that share one find them once, and give the numbers that they would give alone. Safe to share among threads.
/// </summary>
public sealed class GraphOrdering
{
    private readonly Lock matrixGate = new(),
        gate = new();
    private WalkMatrix? matrix;
    private Elimination? elimination;

    /// <summary>Does no work until an analysis needs it.</summary>
    public GraphOrdering(Graph graph)
    {
        ArgumentNullException.ThrowIfNull(graph);
        Graph = graph;
    }

    internal Graph Graph { get; }

    /// <summary>That of the walk without a horizon.</summary>
    internal WalkMatrix Matrix(int threads = 1)
    {
        lock (matrixGate)
        {
            return matrix ??= new(Graph, SweepOrder.Of(Graph), threads);
        }
    }

    // Not a Lazy, which would keep one analysis's cancellation for the next.
    internal Elimination Eliminate(CancellationToken cancellation)
    {
        lock (gate)
        {
            return elimination ??= new(Matrix(), cancellation);
        }
    }
}
