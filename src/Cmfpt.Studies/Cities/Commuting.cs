using Cmfpt.Solvers;
using static Cmfpt.Solvers.Wording;

namespace Cmfpt.Studies;

/// <summary>
/// A city by day. Both calls take the flows as a directed graph in which ω_ij, the weight from i to j, is the number of
/// people who live in i and work in j.
/// </summary>
public static class Commuting
{
    /// <summary>The undirected graph of trips out and back: w_ij = ω_ij + ω_ji, so that w_ii = 2 ω_ii.</summary>
    /// <exception cref="InvalidInputException">The flows are not directed.</exception>
    public static Graph Trips(Graph flows)
    {
        CheckDirected(flows);
        List<int> sources = [], targets = [];
        List<double> weights = [];
        for (int home = 0; home < flows.NodeCount; home++)
        {
            for (int k = 0; k < flows.Neighbours(home).Length; k++)
            {
                // A pair with flows both ways is taken once, from its lower end.
                int work = flows.Neighbours(home)[k], back = flows.Neighbours(work).BinarySearch(home);
                if (home <= work || back < 0)
                {
                    sources.Add(home);
                    targets.Add(work);
                    weights.Add(flows.Weights(home)[k] + (back < 0 ? 0 : flows.Weights(work)[back]));
                }
            }
        }

        return Graph.FromEdgeArrays(flows.NodeCount, [.. sources], [.. targets], [.. weights]);
    }

    /// <summary>
    /// Residents plus workers: m̃_iα = m_iα + Σ_j ω_ji m_jα / Σ_β m_jβ, over every j, i included. Commuters from a
    /// node without residents have no known class and add nothing.
    /// </summary>
    /// <exception cref="InvalidInputException">The flows are not directed, or are between other nodes.</exception>
    public static ClassCounts Population(Graph flows, ClassCounts residents)
    {
        CheckDirected(flows);
        ArgumentNullException.ThrowIfNull(residents);
        if (residents.NodeCount != flows.NodeCount)
        {
            throw new InvalidInputException(
                $"The flows join {Count(flows.NodeCount, "node")}, but residents are given for {Count(residents.NodeCount, "node")}.");
        }

        int classes = residents.Names.Count;
        double[] present = new double[flows.NodeCount * classes];
        for (int home = 0; home < flows.NodeCount; home++)
        {
            for (int index = 0; index < classes; index++)
            {
                present[(home * classes) + index] += residents.Counts(home)[index];
                double share = residents.Share(home, index);
                for (int k = 0; k < flows.Neighbours(home).Length; k++)
                {
                    present[(flows.Neighbours(home)[k] * classes) + index] += flows.Weights(home)[k] * share;
                }
            }
        }

        return ClassCounts.FromRows(present, residents.Names);
    }

    private static void CheckDirected(Graph flows)
    {
        ArgumentNullException.ThrowIfNull(flows);
        if (!flows.IsDirected)
        {
            throw new InvalidInputException("Commuting flows must be a directed graph, from home to work.");
        }
    }
}
