namespace Cmfpt.Solvers;

/// <summary>
/// A list of edges, dealt to the rows of their ends. Each row is as listed, so it may be unsorted and have repeats.
/// </summary>
internal static class ListedEntries
{
    // Each part of the list needs a counter for every node, which only pays for a few long parts.
    private const int MostParts = 4,
        LeastPart = 1 << 17;

    /// <summary>The rows, with no values if there are no weights. The ends must be nodes.</summary>
    public static unsafe SparseRows Of(
        int nodeCount,
        ReadOnlySpan<int> sources,
        ReadOnlySpan<int> targets,
        ReadOnlySpan<double> weights,
        GraphOptions options
    )
    {
        // Other threads can reach a span only through its address.
        fixed (int* from = sources)
        fixed (int* to = targets)
        fixed (double* weight = weights)
        {
            return Deal(nodeCount, new(from, to, weight, sources.Length), options);
        }
    }

    private static SparseRows Deal(int nodeCount, Edges edges, GraphOptions options)
    {
        int parts = Math.Clamp(edges.Count / LeastPart, 1, Math.Clamp(options.Threads, 1, MostParts));
        int[][] next = new int[parts][];
        Workers.Run(parts, parts, (_, part) => next[part] = Count(nodeCount, edges.Part(part, parts), options));

        // In each row a part follows those before it. So the last part's counters end up as the starts of the rows.
        int entries = 0;
        for (int row = 1; row <= nodeCount; row++)
        {
            foreach (int[] counts in next)
            {
                (counts[row], entries) = (entries, entries + counts[row]);
            }
        }

        var rows = new SparseRows(
            next[^1],
            LargeArrays.Unset<int>(entries),
            LargeArrays.Unset<double>(edges.Weights.IsEmpty ? 0 : entries)
        );
        Workers.Run(parts, parts, (_, part) => Place(edges.Part(part, parts), next[part], rows, options));
        return rows;
    }

    /// <summary>The number of entries of each row, at [row + 1].</summary>
    private static int[] Count(int nodeCount, Edges edges, GraphOptions options)
    {
        int[] counts = LargeArrays.Filled<int>(nodeCount + 1);
        var (directed, keepsLoops) = (options.Directed, options.SelfLoops == SelfLoops.Keep);
        ReadOnlySpan<int> sources = edges.Sources,
            targets = edges.Targets;
        ReadOnlySpan<double> weights = edges.Weights;
        for (int edge = 0; edge < sources.Length; edge++)
        {
            var (source, target) = (sources[edge], targets[edge]);
            if ((weights.IsEmpty || weights[edge] > 0) && (source != target || keepsLoops))
            {
                counts[source + 1]++;
                if (!directed && source != target)
                {
                    counts[target + 1]++;
                }
            }
        }

        return counts;
    }

    private static void Place(Edges edges, int[] next, SparseRows rows, GraphOptions options)
    {
        var (directed, keepsLoops) = (options.Directed, options.SelfLoops == SelfLoops.Keep);
        var (columns, values) = (rows.Columns, rows.Values);
        ReadOnlySpan<int> sources = edges.Sources,
            targets = edges.Targets;
        ReadOnlySpan<double> weights = edges.Weights;
        for (int edge = 0; edge < sources.Length; edge++)
        {
            var (source, target) = (sources[edge], targets[edge]);
            if ((weights.IsEmpty || weights[edge] > 0) && (source != target || keepsLoops))
            {
                int forth = next[source + 1]++,
                    back = directed || source == target ? forth : next[target + 1]++;
                columns[back] = source;
                columns[forth] = target;
                if (!weights.IsEmpty)
                {
                    values[forth] = values[back] = weights[edge];
                }
            }
        }
    }

    private readonly unsafe struct Edges(int* sources, int* targets, double* weights, int count)
    {
        public int Count => count;

        public ReadOnlySpan<int> Sources => new(sources, count);

        public ReadOnlySpan<int> Targets => new(targets, count);

        public ReadOnlySpan<double> Weights => new(weights, weights is null ? 0 : count);

        public Edges Part(long part, int parts)
        {
            long start = count * part / parts,
                end = count * (part + 1) / parts;
            return new(sources + start, targets + start, weights is null ? null : weights + start, (int)(end - start));
        }
    }
}
