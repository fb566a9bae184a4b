using Cmfpt.Formats;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>The files as they were read, and the network that is left after trimming.</summary>
internal sealed record LoadedInput(NetworkData Data, Network Network);

/// <summary>Reads the files that <see cref="InputOptions"/> name, and says on standard error what was read.</summary>
internal static class InputLoader
{
    private const int ManyEdges = 1_000_000;

    /// <summary>Reads and trims, and prints the warnings of both steps.</summary>
    public static LoadedInput Load(InputOptions options, CommandContext context, string? valueColumn = null)
    {
        NetworkData data = Read(options, context, valueColumn);
        Network network = Prepare(data, options);
        context.Warn(network.Warnings);
        if (data.Graph.EdgeCount > ManyEdges)
        {
            // The solvers' memory is native, so it could not reuse what reading has left to the collector.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return new(data, network);
    }

    /// <summary>Reads, and prints the summary and the readers' warnings.</summary>
    public static NetworkData Read(InputOptions options, CommandContext context, string? valueColumn = null)
    {
        NetworkData data = ReadQuietly(options, context, valueColumn);
        context.Note(string.Join('\n', data.Summary));
        context.Warn(data.Notices);
        return data;
    }

    public static NetworkData ReadQuietly(InputOptions options, CommandContext context, string? valueColumn = null)
    {
        // A mistyped rule is reported before a long read, not after it.
        _ = options.ToNetworkOptions();
        string graph = options.GraphPath
            ?? throw new UsageException(
                $"{context.Arguments[0]} needs GRAPH, the file with the edges. See cmfpt {context.Arguments[0]} --help."
            );
        var reading = options.ToReadOptions() with { ValueColumn = valueColumn };
        return Failure.Reading(
            [graph, reading.ClassesPath, reading.CountsPath, reading.NodeIdsPath],
            () => NetworkReader.Read(graph, reading, context.Cancellation)
        );
    }

    /// <summary>Trims the graph. A refusal gains the unmatched ids and the flag that is the way out.</summary>
    public static Network Prepare(NetworkData data, InputOptions options)
    {
        if (data.Classes is not { } classes)
        {
            string names = string.Join(", ", data.NodeAttributes.Take(40));
            Notice attribute = $", or name one of their attributes with {Flag("--class-column")}: {names}";
            throw new UsageException(
                $"The nodes have no classes. Give a table with {Flag("--classes")} or "
                    + $"{Flag("--counts")}{If(data.NodeAttributes.Count > 0, attribute)}."
            );
        }

        try
        {
            return Network.Prepare(data.Graph, classes, options.ToNetworkOptions());
        }
        catch (UnlabelledNodesException error)
        {
            Notice wayOut =
                InputReport.Unlabelled(data) < classes.NodeCount
                    ? (Notice)$"To go on as it is, {Flag("--unlabelled", "keep")} walks through such nodes and "
                        + $"{Flag("--unlabelled", "drop")} removes them."
                : data.Unmatched.OnlyInTable.Count > 0
                    ? (Notice)$"If the ids are in another column, name it with {Flag("--id-column")}."
                : $"If the classes are in another column, name it with {Flag("--class-column")}.";
            throw new UsageException(Notice.Join(" ", [error.Message, data.Unmatched.Notice, wayOut]), error);
        }
        catch (DisconnectedGraphException error)
        {
            NetworkOptions rules = options.ToNetworkOptions();
            Notice?[] sentences =
            [
                error.Message,
                If(
                    Prepares(data, rules with { Components = ComponentRule.Largest, AllowsSmallComponent = true }),
                    $"{Flag("--components", "largest")} takes that piece all the same."
                ),
                Advice.KeepingPieces,
                If(
                    data.Geometries is not null && !options.LinkIslands,
                    $"{Flag("--link-islands")} joins the pieces of the map."
                ),
                If(data.Graph.IsDirected, $"{Flag("--undirected")} walks each edge both ways."),
                If(rules.Unlabelled == UnlabelledRule.Drop, data.Unmatched.Notice),
            ];
            throw new UsageException(Notice.Join(" ", sentences), error);
        }
    }

    private static bool Prepares(NetworkData data, NetworkOptions options)
    {
        try
        {
            return Network.Prepare(data.Graph, data.Classes!, options).Graph.NodeCount > 0;
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    private static Notice? If(bool applies, Notice sentence) => applies ? sentence : null;
}
