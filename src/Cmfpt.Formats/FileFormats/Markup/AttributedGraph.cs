using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Collects the nodes and edges of a format in which both carry named attributes, and picks out the weights.
/// </summary>
internal sealed class AttributedGraph(RawGraph graph, ReadOptions options, params string[] usualWeights)
{
    private readonly string[] wanted =
        options.IsUnweighted ? []
        : options.WeightColumn is { } asked ? [ColumnNames.Key(asked)]
        : usualWeights;

    private readonly OrderedDictionary<string, (int Rank, bool IsNumeric)> edgeAttributes = [];
    private readonly HashSet<int> declared = [];
    private (int Rank, string Name, string Text, long Line)? offered,
        fallback;
    private string? used;
    private int unweighted;

    public int AddNode(string? id, long line)
    {
        int node = Node(id, "a node has no id", line);
        return declared.Add(node)
            ? node
            : throw graph.File.Error($"node {Quote(id)} is declared twice. Give each node its own id.", line);
    }

    /// <summary>Notes an attribute of the edge that is being read, or the default for all edges.</summary>
    public void Offer(string name, string text, long line, bool isDefault = false)
    {
        if (!edgeAttributes.TryGetValue(name, out var known) || !known.IsNumeric)
        {
            edgeAttributes[name] = known = (ColumnNames.Rank(name, wanted), Numbers.Is(text.Trim()));
        }

        // Of "weight" and "Weight" the later wins, unless the other was asked for.
        ref var slot = ref isDefault ? ref fallback : ref offered;
        bool isBeaten =
            slot?.Rank < known.Rank || (slot?.Name is { } held && held != name && held == options.WeightColumn);
        if (known.Rank < wanted.Length && !isBeaten)
        {
            slot = (known.Rank, name, text.Trim(), line);
        }
    }

    /// <summary>The best of the attributes on offer, for a reader that holds each as a whole column.</summary>
    public string? ChooseWeights() => used = offered?.Name;

    public void AddEdge(string? source, string? target, bool? directed, long line)
    {
        var found = offered ?? fallback;
        double weight = found is { } given ? EdgeBuffer.ParseWeight(graph.File, given.Line, given.Text) : 1;
        if (found?.Name is { } name && used is not null && edgeAttributes[name].Rank != edgeAttributes[used].Rank)
        {
            throw graph.File.Ambiguous(
                $"some edges have {Quote(used)}, and others {Quote(name)}",
                new[] { used, name }.Select(one => (Quote(one), new[] { Option.WeightColumn.Set(one) }))
            );
        }

        (used, offered) = (used ?? found?.Name, null);
        unweighted += found is null ? 1 : 0;
        graph.Edges.Add(
            Node(source, "an edge has no source", line),
            Node(target, "an edge has no target", line),
            weight,
            directed
        );
    }

    public RawGraph Finish(string format, bool absentWeightIsOne = false)
    {
        graph.ChoosesWeights = true;
        if (used is null && options.WeightColumn is { } name && wanted.Length > 0 && graph.Edges.Count > 0)
        {
            throw graph.NoAttribute("edges", name, [.. edgeAttributes.Keys], Option.WeightColumn);
        }

        if (used is not null && unweighted > 0 && !(absentWeightIsOne && used == "weight"))
        {
            graph.File.Warn($"gave weight 1 to {Wording.Count(unweighted, "edge")} without {Quote(used)}.");
        }

        bool varies = Enumerable.Range(0, graph.Edges.Count).Any(edge => graph.Edges.Weight(edge) != 1);
        List<string> others = [];
        foreach (var (other, (rank, isNumeric)) in edgeAttributes.Where(pair => pair.Key != used))
        {
            graph.File.PassOver($"edge attribute {Quote(other)}", "which does not hold the weights");
            bool isId = ColumnNames.Key(other) is "id" or "edgeid" or "key" or "label";
            others.AddRange(isNumeric && !isId && (!varies || rank < wanted.Length) ? [other] : []);
        }

        if (options.WeightColumn is null && others.Count > 0)
        {
            graph.File.Warn(
                $"{(varies ? $"the edges are weighted by {Quote(used)}" : "every edge has weight 1")}. To weight them "
                    + $"by {List(others)}, use {Option.WeightColumn}."
            );
        }

        if (declared.Count > 0 && declared.Count < graph.Nodes.Count)
        {
            graph.File.Warn(
                $"its edges name {Wording.Count(graph.Nodes.Count - declared.Count, "node")} that it "
                    + $"never declares ({List(graph.Nodes.Ids.Where((_, node) => !declared.Contains(node)), 5)})."
            );
        }

        string evidence = used is null ? "no attribute is named as weights are" : "its name";
        graph.Notes.Add(format);
        graph.NoteWeights(used is null ? null : Quote(used), options, evidence, "attribute ");
        return graph;
    }

    private int Node(string? id, string problem, long line) =>
        string.IsNullOrWhiteSpace(id)
            ? throw graph.File.Error($"{problem}. Add it, or export the file again.", line)
            : graph.Nodes.Add(id.AsSpan().Trim());
}
