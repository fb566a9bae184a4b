using Cmfpt.Solvers;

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
    /// <param name="prefix">Tells apart the files of several results.</param>
    /// <param name="wantsNodeTests">Whether their columns stand even if the result lacks them.</param>
    public static void WriteResult(
        this OutputFolder folder,
        PassageResult result,
        IReadOnlyList<string> ids,
        string prefix = "",
        bool wantsNodeTests = false
    )
    {
        folder.WriteCsv(prefix + PairsFile, csv => Pairs(csv, result.Classes, [.. ResultJson.Matrices(result)]));
        folder.WriteCsv(prefix + NodesFile, csv => Nodes(csv, result, ids, wantsNodeTests));
    }

    /// <summary>A row for each ordered pair of classes, and a column for each matrix.</summary>
    public static void Pairs(CsvWriter csv, IReadOnlyList<string> classes, (string Key, ClassMatrix Matrix)[] columns)
    {
        csv.Row(["source", "target", .. columns.Select(column => column.Key)]);
        for (int source = 0; source < classes.Count; source++)
        {
            for (int target = 0; target < classes.Count; target++)
            {
                csv.Text(classes[source]).Text(classes[target]);
                foreach ((_, ClassMatrix matrix) in columns)
                {
                    csv.Number(matrix[source, target]);
                }

                csv.EndRow();
            }
        }
    }

    /// <summary>A row for each node that was analysed, and a column for each kind of time and target class.</summary>
    private static void Nodes(CsvWriter csv, PassageResult result, IReadOnlyList<string> ids, bool wantsTests)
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

        csv.Row(["id", "class", .. kinds.SelectMany(kind => result.Classes.Select(name => kind.Prefix + name))]);
        for (int kept = 0; kept < result.Nodes.Count; kept++)
        {
            int node = result.Nodes[kept];
            int own = result.Membership.ClassOf(kept);
            csv.Text(ids[node]).Text(own < 0 ? null : result.Classes[own]);
            foreach ((_, Func<int, int, double> value) in kinds)
            {
                for (int target = 0; target < result.Classes.Count; target++)
                {
                    csv.Number(value(node, target));
                }
            }

            csv.EndRow();
        }
    }
}
