using System.Runtime.InteropServices;
using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>Reads <c>t i j [Ci Cj]</c>. The number of rows of a pair is its weight.</summary>
internal static class ContactReader
{
    public static void Read(TableCursor rows, ReadOptions options, RawGraph graph)
    {
        var (source, target) = EdgeEnds.Choose(rows, options, listed: null) is (var start, [var end])
            ? (start, end)
            : throw graph.File.Error($"a contact has two ends. Name one column with {Option.TargetColumn}.");
        int firstClass = Math.Max(source, target) + 1;
        bool hasClasses =
            rows.Header.Count >= firstClass + 2 && options.ClassesPath is null && options.CountsPath is null;
        if (options.WeightColumn is not null && !options.IsUnweighted)
        {
            throw graph.File.Error(
                $"a contact list has no column of weights. Leave out {Option.WeightColumn}, or use "
                    + $"{Option.Format.Set(GraphFormat.Edges)}."
            );
        }

        OrderedDictionary<(int, int), int> contacts = [];
        List<(string Name, long Line)> classes = [];
        long total = 0;
        for (; rows.Read(); total++)
        {
            int from = graph.Nodes.Add(EdgeListReader.End(rows, source));
            int to = graph.Nodes.Add(EdgeListReader.End(rows, target));
            var pair = options.Directed == true || from < to ? (from, to) : (to, from);
            contacts[pair] = contacts.GetValueOrDefault(pair) + 1;
            if (hasClasses)
            {
                CollectionsMarshal.SetCount(classes, graph.Nodes.Count);
                Label(firstClass, from);
                Label(firstClass + 1, to);
            }
        }

        bool once = options.Duplicates == RepeatedEdges.Once || options.IsUnweighted;
        foreach (var ((from, to), count) in contacts)
        {
            graph.Edges.Add(from, to, once ? 1 : count);
        }

        graph.Notes.Add($"contact list ({rows.Table.Kind}) of {Wording.Count(total, "contact")}");
        graph.Notes.Add($"{rows.Name(source)} with {rows.Name(target)}");
        graph.Notes.Add(once ? "unweighted" : "weighted by contacts");
        rows.WarnOfSkippedLines();

        void Label(int column, int node)
        {
            if (rows[column].IsEmpty)
            {
                return;
            }

            if (classes[node].Line == 0)
            {
                classes[node] = (graph.Attributes["class", node] = rows[column].ToString(), rows.Line);
            }
            else if (!rows[column].SequenceEqual(classes[node].Name))
            {
                throw graph.Nodes.TwoClasses(rows, node, rows[column], classes[node].Name, classes[node].Line);
            }
        }
    }
}
