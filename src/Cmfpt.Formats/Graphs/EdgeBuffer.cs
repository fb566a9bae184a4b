using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>A growing list of edges. Weights and directions take no memory until one is given.</summary>
internal sealed class EdgeBuffer(InputFile file)
{
    // All that are not null have one length, of which the first Count items are edges.
    private int[] sources = [],
        targets = [];
    private double[]? weights;
    private bool[]? arcs;
    private long missing;

    public int Count { get; private set; }

    /// <summary>How many edges the file calls directed.</summary>
    public int StatedDirected { get; private set; }

    /// <summary>How many edges the file calls undirected.</summary>
    public int StatedUndirected { get; private set; }

    public Span<int> Sources => sources.AsSpan(0, Count);

    public Span<int> Targets => targets.AsSpan(0, Count);

    public static Notice WeightRule =>
        $"must be a finite number, zero or more. Correct it, or remove that edge. Only if all weights are to be "
        + $"ignored, use {Option.WeightColumn.Set("none")}.";

    public static InvalidInputException BadWeight(InputFile file, long line, ReadOnlySpan<char> text) =>
        file.Error($"the weight is {(text.IsEmpty ? "missing" : Quote(text))}, but {WeightRule}", line);

    /// <summary>A weight in a format whose decimal mark is always a point.</summary>
    /// <remarks>Where weights are to be ignored, anything but 0 is an edge.</remarks>
    public static double ParseWeight(InputFile file, long line, ReadOnlySpan<char> text, bool isUnweighted = false) =>
        !text.Contains(',')
        && Numbers.TryParse(text, DecimalMark.Point, out double weight)
        && (weight >= 0 || isUnweighted)
            ? Math.Abs(weight)
        : isUnweighted ? 1
        : throw BadWeight(file, line, text);

    public double Weight(int edge) => weights?[edge] ?? 1;

    public void Reserve(int count)
    {
        if ((count = Math.Min(count, Limits.Edges)) > sources.Length)
        {
            sources = LargeArrays.From<int>(Sources, count);
            targets = LargeArrays.From<int>(Targets, count);
            weights = weights is null ? null : LargeArrays.From<double>(weights.AsSpan(0, Count), count);
            arcs = arcs is null ? null : LargeArrays.From<bool>(arcs.AsSpan(0, Count), count);
        }
    }

    public void Add(int source, int target, double weight = 1, bool? directed = null)
    {
        if (Count == sources.Length)
        {
            Grow();
        }

        if (weight != 1 || weights is not null)
        {
            (weights ??= ForEach(1.0))[Count] = weight;
        }

        if (directed is true || arcs is not null)
        {
            (arcs ??= ForEach(false))[Count] = directed is true;
        }

        StatedDirected += directed is true ? 1 : 0;
        StatedUndirected += directed is false ? 1 : 0;
        sources[Count] = source;
        targets[Count++] = target;
    }

    /// <summary>
    /// The one rule for an entry of a matrix. Zero is no edge, and nor is NaN, or infinity where weights are ignored.
    /// </summary>
    /// <returns>False for a weight that breaks <see cref="WeightRule"/>.</returns>
    public bool TryAddEntry(int row, int column, double value, bool isUnweighted, bool? directed = null)
    {
        bool isValid = isUnweighted || value is not (< 0 or double.PositiveInfinity);
        missing += double.IsFinite(value) ? 0 : 1;
        if (isValid && value != 0 && double.IsFinite(value))
        {
            Add(row, column, isUnweighted ? 1 : value, directed);
        }

        return isValid;
    }

    public void AccountForMissingEntries()
    {
        if (missing > 0)
        {
            string cells = $"{Wording.Count(missing, "cell")} of the matrix";
            file.PassOver(cells, "with NaN, NA or no finite number", "Such a cell is no edge; write 0 to say so.");
        }
    }

    /// <summary>Says of all edges at once whether they are directed.</summary>
    public void Declare(bool directed) =>
        (StatedDirected, StatedUndirected, arcs) = directed ? (Count, 0, ForEach(true)) : (0, Count, null);

    public void Weigh(List<double>? all) =>
        weights = all is null ? null : LargeArrays.From<double>([.. all], sources.Length);

    /// <summary>Gives every edge weight 1. A zero stays, since it is no edge.</summary>
    public void DropWeights() => weights = weights is null ? null : Array.ConvertAll(weights, one => one > 0 ? 1.0 : 0);

    /// <summary>Adds the way back for each edge that is not an arc.</summary>
    public void MirrorUndirected()
    {
        for (int edge = 0, count = Count; edge < count; edge++)
        {
            if (arcs?[edge] != true && sources[edge] != targets[edge])
            {
                Add(targets[edge], sources[edge], Weight(edge));
            }
        }
    }

    /// <summary>Gives each node a new number. The edges of a node that gets −1 go.</summary>
    public void Renumber(int[] nodeOf)
    {
        for (int edge = 0; edge < Count; edge++)
        {
            (sources[edge], targets[edge]) = (nodeOf[sources[edge]], nodeOf[targets[edge]]);
        }

        RemoveWhere((source, target) => source < 0 || target < 0);
    }

    public void Transpose() => (sources, targets) = (targets, sources);

    public void RemoveWhere(Func<int, int, bool> unwanted)
    {
        int kept = 0;
        for (int edge = 0; edge < Count; edge++)
        {
            (sources[kept], targets[kept]) = (sources[edge], targets[edge]);
            weights?[kept] = weights[edge];
            arcs?[kept] = arcs[edge];
            kept += unwanted(sources[edge], targets[edge]) ? 0 : 1;
        }

        Count = kept;
    }

    public Graph ToGraph(int nodeCount, GraphOptions options)
    {
        file.Cancellation.ThrowIfCancellationRequested();
        ReadOnlySpan<double> given = weights is null ? [] : weights.AsSpan(0, Count);
        return Graph.FromEdgeArrays(nodeCount, Sources, Targets, given, options with { Threads = file.Threads });
    }

    private void Grow() =>
        Reserve(
            Count < Limits.Edges
                ? Math.Max(16, 2 * Count)
                : throw file.Error($"it has more than {Wording.Count(Limits.Edges, "edge")}, the limit.")
        );

    /// <summary>A column in which the edges so far have one value.</summary>
    private T[] ForEach<T>(T value)
        where T : unmanaged
    {
        T[] column = LargeArrays.Unset<T>(sources.Length);
        column.AsSpan(0, Count).Fill(value);
        return column;
    }
}
