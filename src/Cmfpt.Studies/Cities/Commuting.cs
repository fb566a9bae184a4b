using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Studies;

/// <summary>A city by day, from ω_ij, the number of people who live in node i and work in node j.</summary>
public sealed class Commuting
{
    /// <summary>Builds the graph and the classes on which dynamic segregation is measured.</summary>
    /// <param name="flows">A directed graph whose weight from i to j is ω_ij.</param>
    /// <param name="residents">m: the number of residents of each class on each node.</param>
    /// <param name="selfLoops">Whether trips within a node are edges. They count in the population either way.</param>
    /// <exception cref="InvalidInputException">The flows are not directed, or are between other nodes.</exception>
    public Commuting(Graph flows, ClassCounts residents, SelfLoops selfLoops = SelfLoops.Keep)
    {
        ArgumentNullException.ThrowIfNull(flows);
        ArgumentNullException.ThrowIfNull(residents);
        Population = residents.WithWorkers(flows);
        Trips = OutAndBack(flows, selfLoops);
        Warnings = [.. Doubts(flows, residents)];
    }

    /// <summary>The undirected graph of trips out and back: w_ij = ω_ij + ω_ji, so that w_ii = 2 ω_ii.</summary>
    public Graph Trips { get; }

    /// <summary>
    /// Residents plus workers: m̃_iα = m_iα + Σ_j ω_ji m_jα / Σ_β m_jβ, over every j, i included. Commuters from a
    /// node without residents have no known class and add nothing. Its tests rest on
    /// <see cref="AnalysisOptions.CommutingNull"/>.
    /// </summary>
    public ClassCounts Population { get; }

    /// <summary>Where the flows and the residents do not fit together.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private static Graph OutAndBack(Graph flows, SelfLoops selfLoops)
    {
        List<int> sources = [],
            targets = [];
        List<double> weights = [];
        for (int home = 0; home < flows.NodeCount; home++)
        {
            for (int k = 0; k < flows.Neighbours(home).Length; k++)
            {
                // A pair with flows both ways is taken once, from its lower end.
                int work = flows.Neighbours(home)[k],
                    back = flows.Neighbours(work).BinarySearch(home);
                if (home <= work || back < 0)
                {
                    sources.Add(home);
                    targets.Add(work);
                    weights.Add(flows.Weights(home)[k] + (back < 0 ? 0 : flows.Weights(work)[back]));
                }
            }
        }

        return Graph.FromEdgeArrays(
            flows.NodeCount,
            [.. sources],
            [.. targets],
            [.. weights],
            new() { SelfLoops = selfLoops }
        );
    }

    private static IEnumerable<string> Doubts(Graph flows, ClassCounts residents)
    {
        int[] nodes = [.. Enumerable.Range(0, flows.NodeCount)];
        if (
            Array.FindAll(nodes, node => residents.Total(node) == 0 && flows.Strength(node) > 0) is
            { Length: > 0 } empty
        )
        {
            yield return Text(
                $"A flow of {empty.Sum(flows.Strength):#,0.##} starts from {Count(empty.Length, "node")} "
            ) + "without residents. It counts as trips, but has no class to add to its workplaces.";
        }

        if (residents.LooksLikeShares)
        {
            yield return "The residents look like shares, since they add up to the same on every node. "
                + "Commuters are added to them, so they should be numbers of people or households.";
        }
    }
}
