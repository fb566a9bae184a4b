using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Benchmarks;

/// <summary>How often the tests find an effect that was planted, at the 5% level.</summary>
/// <param name="Global">p_global.</param>
/// <param name="Xi">xi_p.</param>
/// <param name="Found">The share of an enclave's nodes whose isolation is marked.</param>
/// <param name="False">The share of the marks that lie over two steps from it: the false discovery rate.</param>
internal sealed record Power(double Global, double Xi, double Found, double False)
{
    /// <summary>Each graph with the size of its enclave, or 0 where the effect is in the scenario itself.</summary>
    public static IEnumerable<(Scenario Scenario, int Enclave)> All()
    {
        Scenario sorted = Worlds.SortedCommuters(1);
        yield return (sorted, 0);
        yield return (sorted with { Name = "the same, by the paper's null", CommutingNull = CommutingNull.Paper }, 0);
        Graph lattice = Scenario.Build(Scenario.Lattice(40));
        yield return (new("lattice, 2 classes", lattice, Scenario.Fixed(800, 800)), 41);
        yield return (new("lattice, 4 classes", lattice, Scenario.Fixed(400, 400, 400, 400)), 85);
    }

    public static Power Of(Scenario scenario, int enclave, int dataSets, int permutations, ulong seed)
    {
        var all = new Power[dataSets];
        Parallel.For(0, dataSets, set =>
        {
            var random = new SeededRandom(seed, 103, set);
            Membership classes = scenario.Draw(random);
            int[] planted = [.. Outward(scenario.Graph, random.Next(classes.NodeCount)).Take(enclave)];
            if (enclave > 0)
            {
                int[] labels = [.. Enumerable.Range(0, classes.NodeCount).Select(classes.ClassOf)];
                Array.ForEach(planted, node => labels[node] = 0);
                classes = NodeClasses.FromLabels(labels, classes.Names);
            }

            PassageResult result = scenario.Test(classes, permutations, (seed << 20) + (ulong)set);
            int[] marked = [.. from node in Isolation.Of(result).Q.Index() where node.Item <= 0.05 select node.Index];
            var near = Around(scenario.Graph, Around(scenario.Graph, planted));
            all[set] = new(
                result.PGlobal <= 0.05 ? 1 : 0,
                Segregation.TestOf(result).P <= 0.05 ? 1 : 0,
                marked.Intersect(planted).Count() / (double)enclave,
                enclave > 0 ? marked.Except(near).Count() / Math.Max(1.0, marked.Length) : double.NaN
            );
        });
        return new(
            all.Average(one => one.Global),
            all.Average(one => one.Xi),
            all.Average(one => one.Found),
            all.Average(one => one.False)
        );
    }

    private static IEnumerable<int> Around(Graph graph, IEnumerable<int> nodes) =>
        nodes.Union(nodes.SelectMany(node => graph.Neighbours(node).ToArray()));

    /// <summary>The nodes by their distance from one.</summary>
    private static IEnumerable<int> Outward(Graph graph, int centre)
    {
        HashSet<int> seen = [centre];
        for (var next = new Queue<int>(seen); next.TryDequeue(out int node);)
        {
            yield return node;
            Array.ForEach(Array.FindAll(graph.Neighbours(node).ToArray(), seen.Add), next.Enqueue);
        }
    }
}
