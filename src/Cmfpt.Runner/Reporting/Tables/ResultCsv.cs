using Cmfpt.Solvers;
using Cmfpt.Studies;
using NetTopologySuite.Geometries;

namespace Cmfpt.Runner;

/// <summary>The CSV files of a <see cref="PassageResult"/>.</summary>
internal static class ResultCsv
{
    public const string PairsFile = "pairs.csv";
    public const string NodesFile = "nodes.csv";

    /// <summary>
    /// Stages pairs.csv and nodes.csv, each name after <paramref name="prefix"/>, which may be a subfolder.
    /// </summary>
    /// <param name="folder">Where they go.</param>
    /// <param name="result">The result.</param>
    /// <param name="ids">The id of each node of the graph before trimming.</param>
    /// <param name="shapes">Their outlines or points, if any. Points give the columns x and y.</param>
    /// <param name="prefix">Tells apart the files of several results.</param>
    /// <param name="wantsNodeTests">Whether their columns stand even if the result lacks them.</param>
    public static void WriteResult(
        this OutputFolder folder,
        PassageResult result,
        IReadOnlyList<string> ids,
        IReadOnlyList<Geometry>? shapes,
        string prefix = "",
        bool wantsNodeTests = false
    )
    {
        folder.WritePairs(prefix + PairsFile, result, ResultJson.Matrices(result));

        // A row for each node that was analysed, and a column for each kind of time and target class.
        int[] nodes = [.. result.Nodes];
        string[] axes = shapes is [Point, ..] ? ["x", "y"] : [];
        folder.WriteCsv(prefix + NodesFile, Enumerable.Range(0, nodes.Length), csv =>
        {
            csv.Text("id", kept => ids[nodes[kept]])
                .Text("class", kept => result.Membership.ClassOf(kept) is >= 0 and int own ? result.Classes[own] : "");
            foreach (var (kind, value) in NodeValues(result, wantsNodeTests))
            {
                foreach (int target in Enumerable.Range(0, result.Classes.Count))
                {
                    csv.Number(kind + result.Classes[target], kept => value(nodes[kept], target));
                }
            }

            return csv.Numbers(axes, axis => axis, (kept, axis) => Along(shapes![nodes[kept]], axis));
        });
    }

    /// <summary>A row for each ordered pair of classes, and a column for each matrix.</summary>
    public static void WritePairs(
        this OutputFolder folder,
        string name,
        PassageResult result,
        IEnumerable<(string Key, ClassMatrix Matrix)> columns
    ) =>
        folder.WriteCsv(name, result.Pairs(), csv =>
            csv.Text("source", pair => result.Classes[pair.Source])
                .Text("target", pair => result.Classes[pair.Target])
                .Numbers(columns, column => column.Key, (pair, column) => column.Matrix[pair.Source, pair.Target])
        );

    private static double Along(Geometry shape, string axis) =>
        shape is Point point ? (axis == "x" ? point.X : point.Y) : double.NaN;

    private static List<(string Prefix, Func<int, int, double> Value)> NodeValues(PassageResult result, bool wantsTests)
    {
        List<(string Prefix, Func<int, int, double> Value)> kinds =
        [
            ("time_to_", result.NodeTime),
            ("normalised_to_", result.NormalisedNodeTime),
        ];
        if (result.TauDeviation is not null)
        {
            kinds.Add(("sd_to_", result.NodeDeviation));
        }

        NodeTests? tests = result.NodeTests;
        if (tests is not null || (wantsTests && result.Permutations > 0))
        {
            Func<int, int, double> undefined = (_, _) => double.NaN;
            kinds.Add(("local_to_", tests is null ? undefined : tests.Local));
            kinds.Add(("p_to_", tests is null ? undefined : tests.P));
            kinds.Add(("q_to_", tests is null ? undefined : tests.Q));
        }

        return kinds;
    }
}
