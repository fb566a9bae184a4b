namespace Cmfpt.Solvers;

/// <summary>What to do with a graph that is not (strongly) connected.</summary>
public enum ComponentRule
{
    /// <summary>
    /// Keep the largest component; refuse if it holds no more than half of the nodes that have edges.
    /// </summary>
    Largest,

    /// <summary>Keep every node. Times that a walker may never complete are infinite, but for a horizon.</summary>
    All,

    /// <summary>Refuse.</summary>
    Strict,
}

/// <summary>What to do with nodes that have no class.</summary>
public enum UnlabelledRule
{
    /// <summary>Walk through them, but refuse if they are most of the nodes, which suggests mismatched ids.</summary>
    Walk,

    /// <summary>Walk through them, however many there are.</summary>
    Keep,

    /// <summary>Remove them and their edges.</summary>
    Drop,

    /// <summary>Refuse.</summary>
    Strict,
}

/// <summary>How an untidy graph is trimmed before it is analysed.</summary>
public sealed record NetworkOptions
{
    /// <summary>What to do with a graph in several pieces.</summary>
    public ComponentRule Components { get; init; }

    /// <summary>Whether <see cref="ComponentRule.Largest"/> takes the largest component however small it is.</summary>
    public bool AllowsSmallComponent { get; init; }

    /// <summary>What to do with nodes that have no class.</summary>
    public UnlabelledRule Unlabelled { get; init; }

    /// <summary>The most threads that copy what is kept of the graph. The default is 1.</summary>
    public int Threads { get; init; } = 1;
}
