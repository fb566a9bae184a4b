using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Benchmarks;

/// <summary>How often each test rejects a true null at the 5% level.</summary>
/// <param name="Pair">One pair's p_greater, averaged over the pairs of different classes.</param>
/// <param name="Global">p_global.</param>
/// <param name="Node">One node's p, averaged over the nodes and the first two classes.</param>
/// <param name="AnyNode">The least q of any node to the first class.</param>
/// <param name="AnyIsolated">The least q of any node's isolation.</param>
/// <param name="Xi">xi_p.</param>
/// <param name="Warned">The data sets with a warning of tiny areas, in which nothing counts as rejected.</param>
internal sealed record Levels(
    double Pair,
    double Global,
    double Node,
    double AnyNode,
    double AnyIsolated,
    double Xi,
    double Warned
)
{
    public static Levels Of(Scenario scenario, int dataSets, int permutations, ulong seed)
    {
        var all = new Levels[dataSets];
        Parallel.For(
            0,
            dataSets,
            set =>
            {
                PassageResult result = scenario.Test(
                    scenario.Draw(new(seed, 101, set)),
                    permutations,
                    (seed << 20) + (ulong)set
                );
                if (result.Warnings.Any(warning => warning.Kind == WarningKind.TinyAreas))
                {
                    all[set] = new(0, 0, 0, 0, 0, 0, 1);
                    return;
                }

                NodeTests nodes = result.NodeTests!;
                all[set] = new(
                    Rejected(result.Crossings().Select(pair => result.PGreater[pair.Source, pair.Target])),
                    Rejected([result.PGlobal]),
                    Rejected(OfNodes(result.Nodes.SelectMany(node => new[] { nodes.P(node, 0), nodes.P(node, 1) }))),
                    Rejected([OfNodes(result.Nodes.Select(node => nodes.Q(node, 0))).Min()]),
                    Rejected([OfNodes(Isolation.Of(result).Q).Min()]),
                    Rejected([Segregation.TestOf(result).P]),
                    0
                );
            }
        );
        return new(
            all.Average(one => one.Pair),
            all.Average(one => one.Global),
            all.Average(one => one.Node),
            all.Average(one => one.AnyNode),
            all.Average(one => one.AnyIsolated),
            all.Average(one => one.Xi),
            all.Average(one => one.Warned)
        );
    }

    /// <summary>A node that no shuffle leaves on its side has no test. Up to a tenth count as not rejected.</summary>
    private static IEnumerable<double> OfNodes(IEnumerable<double> pValues) =>
        10 * pValues.Count(double.IsNaN) <= pValues.Count() ? pValues.Select(p => double.IsNaN(p) ? 1 : p) : pValues;

    /// <summary>NaN if any p-value is, so that a test which gives no answer cannot pass for a cautious one.</summary>
    private static double Rejected(IEnumerable<double> pValues) =>
        pValues.Average(p => double.IsNaN(p) ? double.NaN : p <= 0.05 ? 1 : 0);
}
