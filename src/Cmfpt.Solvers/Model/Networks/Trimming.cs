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

        if (options.Threads < 1)
        {
            throw new InvalidInputException("There must be at least one thread.");
        }

        List<AnalysisWarning> warnings = [.. graph.Warnings];
        bool[] labelled = LargeArrays.Unset<bool>(graph.NodeCount);
        int[] nodes = LargeArrays.Unset<int>(graph.NodeCount);
        for (int node = 0; node < nodes.Length; node++)
        {
            (nodes[node], labelled[node]) = (node, classes.ClassOf(node) >= 0);
        }

        SparseRows rows = graph.Rows;
        if (labelled.Contains(false))
        {
            int[] counted = options.Unlabelled == UnlabelledRule.Strict ? nodes : WithEdges(rows);
            CheckLabels(counted, labelled, options.Unlabelled);
        }

        if (options.Unlabelled == UnlabelledRule.Drop && labelled.Contains(false))
        {
            nodes = Places(labelled, true);
            rows = rows.Select(nodes, threads: options.Threads);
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
            && LargestComponent(rows, graph.IsDirected, options) is { } isKept
        )
        {
            int[] before = nodes,
                kept = Places(isKept, true),
                dropped = Array.ConvertAll(Places(isKept, false), node => before[node]);
            nodes = Array.ConvertAll(kept, node => before[node]);
            rows = rows.Select(kept, threads: options.Threads);
            warnings.Add(Dropped(classes, dropped, nodes, graph.IsDirected));
        }

        if (CheckLabels(nodes, labelled, UnlabelledRule.Keep) is > 0 and int unlabelled)
        {
            warnings.Add(
                new(
                    WarningKind.UnlabelledNodes,
                    $"Kept {Count(unlabelled, "node")} with no class: walked through, but neither source nor target."
                )
            );
        }

        Membership trimmed = WithoutEmptyClasses(classes, nodes, warnings);
        int? loops = graph.SelfLoopCount == 0 ? 0 : null;
        Graph left = rows == graph.Rows ? graph : new(rows, graph.IsDirected, graph.Warnings, loops);
        return new Network(left, trimmed, nodes, graph.NodeCount - nodes.Length, warnings.AsReadOnly())
        {
            IsConnected =
                options.Components != ComponentRule.All || StrongComponents.IsConnected(rows, graph.IsDirected),
        };
    }

    /// <summary>The indices at which a value stands.</summary>
    private static int[] Places(bool[] flags, bool value)
    {
        int[] places = LargeArrays.Unset<int>(flags.AsSpan().Count(value));
        for (int index = 0, found = 0; found < places.Length; index++)
        {
            places[found] = index;
            found += flags[index] == value ? 1 : 0;
        }

        return places;
    }

    private static int[] WithEdges(SparseRows rows)
    {
        bool[] hasEdge = LargeArrays.Unset<bool>(rows.Size);
        for (int node = 0; node < hasEdge.Length; node++)
        {
            hasEdge[node] = rows.Degree(node) > 0;
        }

        foreach (int column in rows.Columns)
        {
            hasEdge[column] = true;
        }

        return Places(hasEdge, true);
    }

    /// <returns>How many of the nodes have no class.</returns>
    private static int CheckLabels(int[] nodes, bool[] labelled, UnlabelledRule rule)
    {
        int missing = 0;
        foreach (int node in nodes)
        {
            missing += labelled[node] ? 0 : 1;
        }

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

        return missing;
    }

    /// <summary>Whether each node is in the largest component, or null if all are.</summary>
    private static bool[]? LargestComponent(SparseRows rows, bool directed, NetworkOptions options)
    {
        int[] component = StrongComponents.BySize(rows, directed);
        int largest = component.AsSpan().Count(0);
        if (largest == rows.Size)
        {
            return null;
        }

        int withEdges = WithEdges(rows).Length;
        if (
            options.Components == ComponentRule.Strict
            || (2 * largest <= withEdges && !options.AllowsSmallComponent)
            || (largest == 1 && !rows.HasDiagonal(Array.IndexOf(component, 0)))
        )
        {
            string pieces = Count(component.Max() + 1, directed ? "strong component" : "component");
            throw new DisconnectedGraphException(
                $"The graph is not {(directed ? "strongly " : "")}connected: it has {pieces}, and the largest holds "
                    + Text($"{largest:N0} of the {withEdges:N0} nodes that have edges.")
            );
        }

        return Array.ConvertAll(component, found => found == 0);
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

        bool hasAllNodes = nodes.Length == classes.NodeCount;
        double[] sizes = hasAllNodes ? classes.Sizes() : SizesOn(classes, nodes);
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

        return hasAllNodes && present.Length == sizes.Length ? classes : classes.Select(nodes, present);
    }

    private static double[] SizesOn(Membership classes, int[] nodes) =>
        classes.Select(nodes, [.. Enumerable.Range(0, classes.Names.Count)]).Sizes();
}
