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
        if (options.Threads < 1)
        {
            throw new InvalidInputException("There must be at least one thread.");
        }

        int zeros = weights.Count(0);
        SparseRows listed = ListedEntries.Of(nodeCount, sources, targets, weights, options);

        // For each chunk of rows, how many distinct entries come before it.
        int[] firsts = new int[(nodeCount / SparseRows.Chunk) + 2];
        int repeats = 0,
            loops = 0;
        Workers.Chunks(options.Threads, nodeCount, SparseRows.Chunk, (start, end) =>
        {
            var found = Sort(listed, start, end, options.Directed);
            firsts[(start / SparseRows.Chunk) + 1] = found.Entries;
            Interlocked.Add(ref repeats, found.Repeats);
            Interlocked.Add(ref loops, found.Loops);
        });
        SparseRows.Accumulate(firsts);
        SparseRows rows = repeats > 0 ? Merged(listed, firsts, options) : Weighted(listed, options.Threads);
        return new Graph(rows, options.Directed, Warnings(options, repeats, loops, zeros), loops);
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

        return new Graph(rows, directed: false, graph.Warnings, graph.SelfLoopCount);
    }

    /// <summary>Sorts some rows, and counts their distinct entries, repeated edges and self-loops.</summary>
    private static (int Entries, int Repeats, int Loops) Sort(SparseRows listed, int start, int end, bool directed)
    {
        var (entries, repeats, loops) = (0, 0, 0);
        var (starts, columns) = (listed.Starts, listed.Columns);
        for (int row = start; row < end; row++)
        {
            RowSort.Sort(columns, listed.Values, starts[row], starts[row + 1]);
            for (int entry = starts[row], last = -1; entry < starts[row + 1]; entry++)
            {
                int column = columns[entry];
                if (column != last)
                {
                    entries++;
                    loops += column == row ? 1 : 0;
                }
                else if (directed || column >= row)
                {
                    repeats++;
                }

                last = column;
            }
        }

        return (entries, repeats, loops);
    }

    private static SparseRows Weighted(SparseRows listed, int threads)
    {
        if (listed.Values.Length == listed.EntryCount)
        {
            return listed;
        }

        double[] ones = LargeArrays.Unset<double>(listed.EntryCount);
        Workers.Chunks(threads, ones.Length, LargeArrays.HugePage, (start, end) => ones.AsSpan(start..end).Fill(1));
        return new(listed.Starts, listed.Columns, ones);
    }

    /// <summary>Both ends of an edge meet its repeats in their listed order, and so come to the same sum.</summary>
    private static SparseRows Merged(SparseRows listed, int[] firsts, GraphOptions options)
    {
        int[] starts = LargeArrays.Unset<int>(listed.Size + 1),
            columns = LargeArrays.Unset<int>(firsts[^1]);
        double[] values = LargeArrays.Unset<double>(firsts[^1]);
        starts[0] = 0;
        Workers.Chunks(options.Threads, listed.Size, SparseRows.Chunk, (start, end) =>
        {
            for (int row = start, slot = firsts[start / SparseRows.Chunk]; row < end; row++)
            {
                for (int entry = listed.Starts[row], last = -1; entry < listed.Starts[row + 1]; entry++)
                {
                    double weight = listed.Values.Length == 0 ? 1 : listed.Values[entry];
                    if (listed.Columns[entry] != last)
                    {
                        columns[slot] = last = listed.Columns[entry];
                        values[slot++] = weight;
                    }
                    else if (options.Duplicates == RepeatedEdges.Sum && !double.IsFinite(values[slot - 1] += weight))
                    {
                        throw new InvalidInputException(
                            "The weights of a repeated edge add up to infinity. Scale them down."
                        );
                    }
                }

                starts[row + 1] = slot;
            }
        });
        return new(starts, columns, values);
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
