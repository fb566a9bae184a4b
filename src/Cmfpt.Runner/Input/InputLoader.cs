using Cmfpt.Formats;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>The files as they were read, and the network that is left after trimming.</summary>
internal sealed record LoadedInput(NetworkData Data, Network Network);

/// <summary>Reads the files that <see cref="InputOptions"/> name, and says on standard error what was read.</summary>
internal static class InputLoader
{
    /// <summary>Reads and trims, and prints the warnings of both steps.</summary>
    public static LoadedInput Load(InputOptions options, CommandContext context, string? valueColumn = null)
    {
        NetworkData data = Read(options, context, valueColumn);
        Network network = Prepare(data, options);
        context.Warn(network.Warnings);
        return new(data, network);
    }

    /// <summary>Reads, and prints the summary and the readers' warnings.</summary>
    public static NetworkData Read(InputOptions options, CommandContext context, string? valueColumn = null)
    {
        NetworkData data = ReadQuietly(options, context, valueColumn);
        foreach (string line in data.Summary)
        {
            context.Note(line);
        }

        foreach (string warning in data.Warnings)
        {
            context.Warn(warning);
        }

        return data;
    }

    public static NetworkData ReadQuietly(InputOptions options, CommandContext context, string? valueColumn = null)
    {
        // A mistyped rule is reported before a long read, not after it.
        _ = options.ToNetworkOptions();
        return NetworkReader.Read(
            options.GraphPath
                ?? throw new UsageException(
                    $"{context.Arguments[0]} needs GRAPH, the file with the edges. See cmfpt {context.Arguments[0]} --help."
                ),
            options.ToReadOptions() with
            {
                ValueColumn = valueColumn,
            },
            context.Cancellation
        );
    }

    /// <summary>Trims the graph. A refusal gains the unmatched ids and the flag that is the way out.</summary>
    public static Network Prepare(NetworkData data, InputOptions options)
    {
        Membership classes =
            data.Classes
            ?? throw new UsageException(
                "The nodes have no classes. Give a table with --classes or --counts"
                    + (
                        data.NodeAttributes.Count == 0
                            ? "."
                            : ", or name one of their attributes with --class-column: "
                                + $"{string.Join(", ", data.NodeAttributes.Take(40))}."
                    )
            );
        try
        {
            return Network.Prepare(data.Graph, classes, options.ToNetworkOptions());
        }
        catch (UnlabelledNodesException error)
        {
            string wayOut =
                InputReport.Unlabelled(data) < classes.NodeCount
                    ? "To go on as it is, --unlabelled keep walks through such nodes and --unlabelled drop removes them."
                : data.Unmatched.OnlyInTable.Count > 0 ? "If the ids are in another column, name it with --id-column."
                : "If the classes are in another column, name it with --class-column.";
            throw new UnlabelledNodesException(Sentences(error.Message, data.Unmatched.ToString(), wayOut));
        }
        catch (DisconnectedGraphException error)
        {
            throw new DisconnectedGraphException(
                Sentences(
                    error.Message,
                    Prepares(
                        data,
                        options.ToNetworkOptions() with
                        {
                            Components = ComponentRule.Largest,
                            AllowsSmallComponent = true,
                        }
                    )
                        ? "--components largest takes that piece all the same."
                        : "",
                    "--components all keeps every node, with infinite times where they arise.",
                    data.Geometries is null || options.LinkIslands ? "" : "--link-islands joins the pieces of the map.",
                    data.Graph.IsDirected ? "--undirected walks each edge both ways." : "",
                    options.ToNetworkOptions().Unlabelled == UnlabelledRule.Drop ? data.Unmatched.ToString() : ""
                )
            );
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

    private static string Sentences(params string[] parts) => string.Join(' ', parts.Where(part => part.Length > 0));
}
