using static Cmfpt.Wording;

namespace Cmfpt.Solvers;

/// <summary>Checks a list of edges and merges it into sparse rows.</summary>
internal static class GraphAssembly
{
    // Both directions of every edge must fit one array.
    private const int MaxEdges = 1_000_000_000;

    public static Graph FromEdges(
        int nodeCount,
        ReadOnlySpan<int> sources,
        ReadOnlySpan<int> targets,
        ReadOnlySpan<double> weights,
        GraphOptions options
    )
    {
        Check(nodeCount, sources, targets, weights);
        int[] starts = new int[nodeCount + 1];
        int zeros = 0,
            loops = 0;
        for (int edge = 0; edge < sources.Length; edge++)
        {
            if (!weights.IsEmpty && weights[edge] == 0)
            {
                zeros++;
            }
            else if (sources[edge] != targets[edge] || options.SelfLoops == SelfLoops.Keep)
            {
                starts[(options.Directed ? sources[edge] : Math.Min(sources[edge], targets[edge])) + 1]++;
            }
        }

        // A key is (column, position in the list), so that sorting a row keeps repeats in their listed order.
        SparseRows.Accumulate(starts);
        long[] keys = new long[starts[^1]];
        int[] next = starts[..^1];
        for (int edge = 0; edge < sources.Length; edge++)
        {
            var (row, column) = (sources[edge], targets[edge]);
            if ((weights.IsEmpty || weights[edge] > 0) && (row != column || options.SelfLoops == SelfLoops.Keep))
            {
                (row, column) = options.Directed || row <= column ? (row, column) : (column, row);
                keys[next[row]++] = ((long)column << 32) | (uint)edge;
            }
        }

        int[] merged = new int[nodeCount + 1];
        int repeats = 0;
        for (int row = 0; row < nodeCount; row++)
        {
            Array.Sort(keys, starts[row], starts[row + 1] - starts[row]);
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                int column = (int)(keys[entry] >> 32);
                if (entry > starts[row] && column == (int)(keys[entry - 1] >> 32))
                {
                    repeats++;
                    continue;
                }

                merged[row + 1]++;
                loops += column == row ? 1 : 0;
                merged[column + 1] += options.Directed || column == row ? 0 : 1;
            }
        }

        SparseRows.Accumulate(merged);
        SparseRows rows = Merge(starts, keys, merged, weights, options);
        return new Graph(rows, options.Directed, Warnings(options, repeats, loops, zeros));
    }

    public static Graph FromCsr(
        ReadOnlySpan<int> rowStarts,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> weights,
        bool directed
    )
    {
        if (rowStarts.IsEmpty || rowStarts[0] != 0 || rowStarts[^1] != columns.Length)
        {
            throw new InvalidInputException("The row starts must run from 0 to the number of column indices.");
        }

        int[] sources = new int[columns.Length];
        for (int row = 0; row + 1 < rowStarts.Length; row++)
        {
            if (rowStarts[row + 1] < rowStarts[row] || rowStarts[row + 1] > columns.Length)
            {
                throw new InvalidInputException(Text($"The row starts must not decrease, but do near row {row}."));
            }

            sources.AsSpan(rowStarts[row]..rowStarts[row + 1]).Fill(row);
        }

        Graph graph = FromEdges(rowStarts.Length - 1, sources, columns, weights, new() { Directed = true });
        if (directed)
        {
            return graph;
        }

        SparseRows rows = graph.Rows,
            mirror = rows.Transpose();
        for (int row = 0; row < rows.Size; row++)
        {
            if (
                !rows.ColumnsOf(row).SequenceEqual(mirror.ColumnsOf(row))
                || !rows.ValuesOf(row).SequenceEqual(mirror.ValuesOf(row))
            )
            {
                throw new InvalidInputException(
                    Text($"Row {row} differs from column {row}. Give both triangles, or build a directed graph.")
                );
            }
        }

        return new Graph(rows, directed: false, graph.Warnings);
    }

    private static SparseRows Merge(
        int[] starts,
        long[] keys,
        int[] merged,
        ReadOnlySpan<double> weights,
        GraphOptions options
    )
    {
        var rows = new SparseRows(merged, new int[merged[^1]], new double[merged[^1]]);
        int[] next = merged[..^1];
        for (int row = 0; row < rows.Size; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1];)
            {
                int column = (int)(keys[entry] >> 32);
                double weight = 0;
                for (; entry < starts[row + 1] && (int)(keys[entry] >> 32) == column; entry++)
                {
                    if (weight == 0 || options.Duplicates == RepeatedEdges.Sum)
                    {
                        weight += weights.IsEmpty ? 1 : weights[(int)keys[entry]];
                    }
                }

                if (!double.IsFinite(weight))
                {
                    throw new InvalidInputException(
                        "The weights of a repeated edge add up to infinity. Scale them down."
                    );
                }

                (rows.Columns[next[row]], rows.Values[next[row]++]) = (column, weight);
                if (!options.Directed && column != row)
                {
                    (rows.Columns[next[column]], rows.Values[next[column]++]) = (row, weight);
                }
            }
        }

        return rows;
    }

    private static void Check(
        int nodeCount,
        ReadOnlySpan<int> sources,
        ReadOnlySpan<int> targets,
        ReadOnlySpan<double> weights
    )
    {
        if (nodeCount is < 0 or > MaxEdges || sources.Length > MaxEdges)
        {
            throw new InvalidInputException(Text($"A graph holds from 0 to {MaxEdges:N0} nodes and edges."));
        }

        if (targets.Length != sources.Length || (!weights.IsEmpty && weights.Length != sources.Length))
        {
            throw new InvalidInputException(
                Text(
                    $"There are {sources.Length} sources, {targets.Length} targets and {weights.Length} weights; give one of each per edge."
                )
            );
        }

        for (int edge = 0; edge < sources.Length; edge++)
        {
            if ((uint)sources[edge] >= nodeCount || (uint)targets[edge] >= nodeCount)
            {
                throw new InvalidInputException(
                    Text(
                        $"Edge {edge} joins {sources[edge]} and {targets[edge]}, but the nodes are 0 to {nodeCount - 1}."
                    )
                );
            }

            if (!weights.IsEmpty && !(double.IsFinite(weights[edge]) && weights[edge] >= 0))
            {
                throw new InvalidInputException(
                    Text($"Edge {edge} has weight {weights[edge]}; a weight must be finite and not negative.")
                );
            }
        }
    }

    private static List<AnalysisWarning> Warnings(GraphOptions options, int repeats, int loops, int zeros)
    {
        var warnings = new List<AnalysisWarning>();
        if (repeats > 0 && options.Duplicates == RepeatedEdges.Sum)
        {
            string ways = options.Directed ? "" : " (either way round)";
            warnings.Add(
                new(WarningKind.RepeatedEdges, $"Added up the weights of {Count(repeats, "repeated edge")}{ways}.")
            );
        }

        if (loops > 0)
        {
            warnings.Add(
                new(WarningKind.SelfLoops, $"Kept {Count(loops, "self-loop")}, where the walker may stay put.")
            );
        }

        if (zeros > 0)
        {
            warnings.Add(new(WarningKind.ZeroWeights, $"Left out {Count(zeros, "edge")} of weight zero."));
        }

        return warnings;
    }
}
