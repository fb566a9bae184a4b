using static Cmfpt.Wording;

namespace Cmfpt.Solvers;

/// <summary>The defaults for untidy graphs: unlabelled nodes first, then components, then classes left empty.</summary>
internal static class Trimming
{
    public static Network Apply(Graph graph, Membership classes, NetworkOptions options)
    {
        if (classes.NodeCount != graph.NodeCount)
        {
            throw new InvalidInputException(
                $"The graph has {Count(graph.NodeCount, "node")}, but classes are given for "
                    + $"{Count(classes.NodeCount, "node")}."
            );
        }

        if (graph.EdgeCount == 0)
        {
            throw new InvalidInputException("The graph has no edges.");
        }

        List<AnalysisWarning> warnings = [.. graph.Warnings];
        bool[] labelled = [.. Enumerable.Range(0, graph.NodeCount).Select(node => classes.ClassOf(node) >= 0)];
        int[] nodes = [.. Enumerable.Range(0, graph.NodeCount)];
        SparseRows rows = graph.Rows;
        CheckLabels(
            options.Unlabelled == UnlabelledRule.Strict ? nodes : WithEdges(rows),
            labelled,
            options.Unlabelled
        );
        if (options.Unlabelled == UnlabelledRule.Drop && labelled.Contains(false))
        {
            nodes = Array.FindAll(nodes, node => labelled[node]);
            rows = rows.Select(nodes);
            warnings.Add(
                new(
                    WarningKind.UnlabelledNodes,
                    $"Dropped {Count(graph.NodeCount - nodes.Length, "node")} with no class."
                )
            );
            if (rows.EntryCount == 0)
            {
                throw new UnlabelledNodesException("No edge is left once the nodes with no class are dropped.");
            }
        }

        if (
            options.Components != ComponentRule.All
            && LargestComponent(rows, graph.IsDirected, options) is { } kept
        )
        {
            int[] before = nodes;
            nodes = Array.ConvertAll(kept, node => before[node]);
            rows = rows.Select(kept);
            warnings.Add(Dropped(classes, [.. before.Except(nodes)], nodes, graph.IsDirected));
        }

        CheckLabels(nodes, labelled, UnlabelledRule.Keep);
        if (nodes.Count(node => !labelled[node]) is > 0 and int unlabelled)
        {
            warnings.Add(
                new(
                    WarningKind.UnlabelledNodes,
                    $"Kept {Count(unlabelled, "node")} with no class: walked through, but neither source nor target."
                )
            );
        }

        Membership trimmed = WithoutEmptyClasses(classes, nodes, warnings);
        Graph left = rows == graph.Rows ? graph : new Graph(rows, graph.IsDirected, graph.Warnings);
        return new Network(left, trimmed, nodes, graph.NodeCount - nodes.Length, warnings.AsReadOnly())
        {
            IsConnected = options.Components != ComponentRule.All || StrongComponents.IsConnected(rows),
        };
    }

    private static int[] WithEdges(SparseRows rows)
    {
        bool[] isTarget = new bool[rows.Size];
        foreach (int column in rows.Columns)
        {
            isTarget[column] = true;
        }

        return [.. Enumerable.Range(0, rows.Size).Where(node => isTarget[node] || rows.Degree(node) > 0)];
    }

    private static void CheckLabels(int[] nodes, bool[] labelled, UnlabelledRule rule)
    {
        int missing = nodes.Count(node => !labelled[node]);
        int allowed = rule switch
        {
            UnlabelledRule.Strict => 0,
            UnlabelledRule.Walk => nodes.Length / 2,
            _ => nodes.Length - 1,
        };
        if (missing > allowed)
        {
            throw new UnlabelledNodesException(
                Text($"{missing:N0} of {Count(nodes.Length, "node")} {(missing == 1 ? "has" : "have")} no class.")
            );
        }
    }

    /// <summary>The nodes of the largest component, or null if that is all of them.</summary>
    private static int[]? LargestComponent(SparseRows rows, bool directed, NetworkOptions options)
    {
        int[] component = StrongComponents.BySize(rows);
        int[] largest = [.. Enumerable.Range(0, rows.Size).Where(node => component[node] == 0)];
        if (largest.Length == rows.Size)
        {
            return null;
        }

        int withEdges = WithEdges(rows).Length;
        if (
            options.Components == ComponentRule.Strict
            || (2 * largest.Length <= withEdges && !options.AllowsSmallComponent)
            || rows.Select(largest).EntryCount == 0
        )
        {
            string pieces = Count(component.Max() + 1, directed ? "strong component" : "component");
            throw new DisconnectedGraphException(
                $"The graph is not {(directed ? "strongly " : "")}connected: it has {pieces}, and the largest holds "
                    + Text($"{largest.Length:N0} of the {withEdges:N0} nodes that have edges.")
            );
        }

        return largest;
    }

    private static AnalysisWarning Dropped(Membership classes, int[] dropped, int[] kept, bool directed)
    {
        double[] lost = SizesOn(classes, dropped),
            left = SizesOn(classes, kept);
        int[] touched = [.. Enumerable.Range(0, lost.Length).Where(index => lost[index] > 0)];
        int unlabelled = dropped.Count(node => classes.ClassOf(node) < 0);
        string[] parts =
        [
            .. touched.Select(index => Text($"{classes.Names[index]}: {lost[index]:#,0.##}")),
            .. unlabelled > 0 ? [Text($"no class: {unlabelled:N0}")] : Array.Empty<string>(),
        ];
        string[] gone = [.. touched.Where(index => left[index] == 0).Select(index => classes.Names[index])];
        return new(
            WarningKind.DroppedComponents,
            $"Kept the largest {(directed ? "strong " : "")}component, of {Count(kept.Length, "node")}, and dropped "
                + $"{Count(dropped.Length, "node")} ({List(parts, 50)})."
                + (
                    gone.Length == 0
                        ? ""
                        : $" All of {(gone.Length == 1 ? "class" : "classes")} {List(gone, 50)} was dropped."
                )
        );
    }

    private static Membership WithoutEmptyClasses(Membership classes, int[] nodes, List<AnalysisWarning> warnings)
    {
        string[] empty =
        [
            .. classes.Names.Zip(classes.Sizes()).Where(pair => pair.Second == 0).Select(pair => pair.First),
        ];
        if (empty.Length > 0)
        {
            warnings.Add(
                new(WarningKind.EmptyClasses, $"Left out {Count(empty.Length, "class")} with no member: {List(empty)}.")
            );
        }

        double[] sizes = SizesOn(classes, nodes);
        int[] present = [.. Enumerable.Range(0, sizes.Length).Where(index => sizes[index] > 0)];
        if (present.Length == 1)
        {
            warnings.Add(
                new(
                    WarningKind.SingleClass,
                    $"There is only one class, {classes.Names[present[0]]}, so there is nothing to compare."
                )
            );
        }

        return classes.Select(nodes, present);
    }

    private static double[] SizesOn(Membership classes, int[] nodes) =>
        classes.Select(nodes, [.. Enumerable.Range(0, classes.Names.Count)]).Sizes();
}
