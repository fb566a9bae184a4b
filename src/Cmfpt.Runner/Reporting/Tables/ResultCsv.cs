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
        var columns =
            from kind in NodeValues(result, wantsNodeTests)
            from target in result.Classes.Index()
            select (Name: kind.Prefix + target.Item, kind.Value, Target: target.Index);
        string[] axes = shapes is [Point, ..] ? ["x", "y"] : [];
        folder.WriteCsv(prefix + NodesFile, result.Nodes.Index(), csv =>
            csv.Text("id", node => ids[node.Item])
                .Text("class", node => result.Classes.ElementAtOrDefault(result.Membership.ClassOf(node.Index)))
                .Numbers(columns, column => column.Name, (node, column) => column.Value(node.Item, column.Target))
                .Numbers(axes, axis => axis, (node, axis) => Along(shapes![node.Item], axis))
        );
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
            kinds.Add(("local_to_", (node, target) => tests?.Local(node, target) ?? double.NaN));
            kinds.Add(("p_to_", (node, target) => tests?.P(node, target) ?? double.NaN));
            kinds.Add(("q_to_", (node, target) => tests?.Q(node, target) ?? double.NaN));
        }

        return kinds;
    }
}
