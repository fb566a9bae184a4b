namespace Cmfpt.Solvers;

/// <summary>What to do with an edge that is listed again (either way round, if undirected).</summary>
public enum RepeatedEdges
{
    /// <summary>The weights add up.</summary>
    Sum,

    /// <summary>Only the first listing counts.</summary>
    Once,
}

/// <summary>What to do with an edge from a node to itself.</summary>
public enum SelfLoops
{
    /// <summary>The walker may stay put; the weight counts once in the node's strength.</summary>
    Keep,

    /// <summary>The edge is left out.</summary>
    Drop,
}

/// <summary>How a list of edges becomes a <see cref="Graph"/>.</summary>
public sealed record GraphOptions
{
    /// <summary>Whether an edge can be walked only from its source to its target.</summary>
    public bool Directed { get; init; }

    /// <summary>What to do with repeated edges.</summary>
    public RepeatedEdges Duplicates { get; init; }

    /// <summary>What to do with self-loops.</summary>
    public SelfLoops SelfLoops { get; init; }

    /// <summary>The most threads that build the graph, which is the same on any number. The default is 1.</summary>
    public int Threads { get; init; } = 1;
}
