using System.Runtime.InteropServices;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>A growing list of edges. Weights and directions take no memory until one is given.</summary>
internal sealed class EdgeBuffer(InputFile file)
{
    private List<int> sources = [],
        targets = [];
    private List<double>? weights;
    private List<bool>? arcs;
    private long missing;

    public int Count => sources.Count;

    /// <summary>How many edges the file calls directed.</summary>
    public int StatedDirected { get; private set; }

    /// <summary>How many edges the file calls undirected.</summary>
    public int StatedUndirected { get; private set; }

    public Span<int> Sources => CollectionsMarshal.AsSpan(sources);

    public Span<int> Targets => CollectionsMarshal.AsSpan(targets);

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
        sources.EnsureCapacity(count);
        targets.EnsureCapacity(count);
    }

    public void Add(int source, int target, double weight = 1, bool? directed = null)
    {
        if (Count == Limits.Edges)
        {
            throw file.Error($"it has more than {Wording.Count(Limits.Edges, "edge")}, the limit.");
        }

        if (weight != 1 || weights is not null)
        {
            if (weights is null)
            {
                weights = new(sources.Capacity);
                weights.AddRange(Enumerable.Repeat(1.0, Count));
            }

            weights.Add(weight);
        }

        if (directed is true || arcs is not null)
        {
            (arcs ??= [.. Enumerable.Repeat(false, Count)]).Add(directed is true);
        }

        StatedDirected += directed is true ? 1 : 0;
        StatedUndirected += directed is false ? 1 : 0;
        sources.Add(source);
        targets.Add(target);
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
        (StatedDirected, StatedUndirected, arcs) = directed
            ? (Count, 0, Enumerable.Repeat(true, Count).ToList())
            : (0, Count, null);

    public void Weigh(List<double>? all) => weights = all;

    /// <summary>Gives every edge weight 1. A zero stays, since it is no edge.</summary>
    public void DropWeights() => weights = weights?.ConvertAll(weight => weight > 0 ? 1.0 : 0);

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

        weights?.RemoveRange(kept, Count - kept);
        arcs?.RemoveRange(kept, Count - kept);
        targets.RemoveRange(kept, Count - kept);
        sources.RemoveRange(kept, Count - kept);
    }

    public Graph ToGraph(int nodeCount, GraphOptions options)
    {
        file.Cancellation.ThrowIfCancellationRequested();
        return Graph.FromEdgeArrays(nodeCount, Sources, Targets, CollectionsMarshal.AsSpan(weights), options);
    }
}
