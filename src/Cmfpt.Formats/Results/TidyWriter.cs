using System.Buffers;
using System.Globalization;
using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>
/// Writes graphs and classes as plain CSV, which <see cref="NetworkReader"/> reads back with the same ids.
/// </summary>
public static class TidyWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n\t;|");

    /// <summary>
    /// Writes <c>source,target</c>, with <c>weight</c> unless all are 1 and with <c>type</c> for a directed graph. A node
    /// without edges gets a loop of weight zero, which keeps the node and adds no edge.
    /// </summary>
    public static void WriteEdges(
        TextWriter writer,
        Graph graph,
        IReadOnlyList<string> nodeIds,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(graph);
        string[] ids = Fields(nodeIds, graph.NodeCount);
        bool[] linked = new bool[ids.Length];
        bool weighted = false;
        for (int node = 0; node < ids.Length; node++)
        {
            weighted |= graph.Weights(node).ContainsAnyExcept(1);
            foreach (int other in graph.Neighbours(node))
            {
                linked[node] = linked[other] = true;
            }
        }

        weighted |= linked.Contains(false);
        writer.Write($"source,target{(weighted ? ",weight" : "")}{(graph.IsDirected ? ",type" : "")}\n");
        for (int node = 0; node < ids.Length; node++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            ReadOnlySpan<int> others = linked[node] ? graph.Neighbours(node) : [node];
            for (int entry = 0; entry < others.Length; entry++)
            {
                if (graph.IsDirected || others[entry] >= node)
                {
                    writer.Write(ids[node]);
                    writer.Write(',');
                    writer.Write(ids[others[entry]]);
                    if (weighted)
                    {
                        WriteNumber(writer, linked[node] ? graph.Weights(node)[entry] : 0);
                    }

                    writer.Write(graph.IsDirected ? ",Directed\n" : "\n");
                }
            }
        }
    }

    /// <summary>Writes <c>node,class</c>, or for counts <c>node</c> and a column for each class.</summary>
    public static void WriteClasses(
        TextWriter writer,
        Membership classes,
        IReadOnlyList<string> nodeIds,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(classes);
        string[] ids = Fields(nodeIds, classes.NodeCount),
            names = Fields(classes.Names, classes.Names.Count);
        writer.Write($"node,{(classes is ClassCounts ? string.Join(',', names) : "class")}\n");
        for (int node = 0; node < ids.Length; node++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            writer.Write(ids[node]);
            if (classes is ClassCounts counts)
            {
                foreach (double count in counts.Counts(node))
                {
                    WriteNumber(writer, count);
                }
            }
            else
            {
                writer.Write(',');
                writer.Write(classes.ClassOf(node) is >= 0 and int index ? names[index] : "");
            }

            writer.Write('\n');
        }
    }

    /// <summary>
    /// Text as one CSV field: quoted where needed, and with an apostrophe before what a spreadsheet would run as a
    /// formula. The readers take that apostrophe off again.
    /// </summary>
    public static string Field(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        text = FormulaGuard.Add(text);
        return text.AsSpan().ContainsAny(NeedQuotes) || text is ['#' or '%' or ' ', ..] or [.., ' ']
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    private static string[] Fields(IReadOnlyList<string> nodeIds, int count)
    {
        ArgumentNullException.ThrowIfNull(nodeIds);
        ArgumentOutOfRangeException.ThrowIfNotEqual(nodeIds.Count, count);

        // In quotes, a row cannot be taken for a repeat of the header.
        return [.. nodeIds.Select(id => id is "node" or "source" ? $"\"{id}\"" : Field(id))];
    }

    private static void WriteNumber(TextWriter writer, double value)
    {
        Span<char> text = stackalloc char[32];
        text[0] = ',';
        value.TryFormat(text[1..], out int length, "R", CultureInfo.InvariantCulture);
        writer.Write(text[..(length + 1)]);
    }
}
