using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>What the shuffles say of each node's time to one target, over blocks that come in any order.</summary>
/// <param name="Steps">The sum of each node's times.</param>
/// <param name="Tails">Where its tested values lie.</param>
internal sealed record NodeTestSums(OrderlessSums Steps, PermutationTest[] Tails)
{
    public NodeTestSums(int nodes)
        : this(new(nodes, depth: 2), new PermutationTest[nodes]) { }

    public NodeTestSums Copy() => new(Steps.Copy(), [.. Tails]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<NodeNull> nodes)
    {
        for (int node = 0; node < nodes.Length; node++)
        {
            Steps.Add(node, nodes[node].Steps);
            Tails[node] += nodes[node].Tails;
        }
    }

    public void Add(NodeTestSums other)
    {
        Steps.Add(other.Steps);
        for (int node = 0; node < Tails.Length; node++)
        {
            Tails[node] += other.Tails[node];
        }
    }
}
