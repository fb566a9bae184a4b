namespace Cmfpt.Solvers;

/// <summary>The size of one system and of its triangular factor.</summary>
internal readonly record struct FactorSize(double Nodes, double Edges, double Entries, double Operations)
{
    /// <summary>That of the given nodes alone, eliminated in the given order.</summary>
    public static FactorSize Of(SparseRows links, int[] order)
    {
        SparseRows part = links.Select(order);
        var elimination = new Elimination(part, _ => [.. Enumerable.Range(0, order.Length)]);
        return new(order.Length, part.EntryCount / 2, elimination.FactorEntries, elimination.Operations);
    }
}

/// <summary>The nanoseconds that a step of a library takes, for each unit of <see cref="FactorSize"/>.</summary>
internal readonly record struct StepCost(double PerNode, double PerEdge, double PerEntry = 0, double PerOperation = 0)
{
    public double Of(FactorSize size) =>
        (PerNode * size.Nodes) + (PerEdge * size.Edges) + (PerEntry * size.Entries) + (PerOperation * size.Operations);
}

/// <summary>What a library takes to analyse a pattern, and to factorise and solve on it.</summary>
internal readonly record struct LibraryCosts(StepCost Analysis, StepCost Factorisation);
