using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Reads the classes of all the samples as those of one graph, so that every choice of columns, codes, cuts and merges
/// is made once, on the whole table. Each sample then takes the part of its own nodes.
/// </summary>
/// <param name="source">The table of points or edges.</param>
/// <param name="graphs">The samples that were read from it.</param>
internal sealed class SampleClasses(LongTable source, (LongTable.Part Part, RawGraph Graph)[] graphs)
{
    private readonly RawGraph whole = new(source.File, GraphFormat.Auto);
    private readonly Dictionary<string, int[]> nodes = [];
    private Labelling labelling = null!;

    public Membership? Classes => labelling.Classes;

    public string? Summary { get; private set; }

    /// <summary>From the rows of points.</summary>
    public void FromOwnRows(ReadOptions options)
    {
        Begin(options, areQualified: true);
        labelling.FromOwnRows(
            graphs[0].Graph.OwnRows! with
            {
                Table = source.TableOf([.. graphs.Select(one => one.Part)], source.File),
                NodeOfRow = [.. graphs.SelectMany(one => one.Graph.OwnRows!.NodeOfRow)],
            }
        );
        Summary = labelling.Summary;
    }

    /// <summary>From a table without samples, in which an id is the same node in all.</summary>
    public void FromTable(TableFile table, ReadOptions options)
    {
        Begin(options, areQualified: false);
        labelling.FromTable(table);
        Summary = labelling.Summary;
    }

    /// <summary>From a table with samples of its own, in which ids may repeat.</summary>
    public void FromTable(LongTable table, ReadOptions options)
    {
        using TableCursor rows = table.Whole().Read(1);
        int ids = options.IdColumn is { } asked ? rows.Column(asked) : IdColumn(table, rows, options);

        // The ids are cut before they get their samples' names, and the rows that then share one must still be summed.
        int? prefix = options.IdPrefix;
        Begin(options with { IdColumn = rows.Key(ids), IdPrefix = prefix is null ? null : int.MaxValue }, true);
        labelling.FromTable(table.Whole(ids, prefix));
        Summary = labelling.Summary?.Replace(
            Wording.Count(int.MaxValue, "character"),
            Wording.Count(prefix ?? 0, "character"),
            StringComparison.Ordinal
        );
    }

    public NetworkData Of(string sample, RawGraph raw, Graph graph)
    {
        int[] own = nodes[sample];
        ClassCounts? brackets = labelling.Brackets is { } all ? Part(all, own) : null;
        return new(graph, raw.Nodes.Ids.AsReadOnly())
        {
            Format = raw.Format,
            Classes =
                brackets is not null ? QuantileCut.Of(brackets, Classes!.Names)
                : Classes is ClassCounts counts ? Part(counts, own)
                : NodeClasses.FromLabels(Array.ConvertAll(own, Classes!.ClassOf), Classes.Names),
            Brackets = brackets,
            Variable = labelling.Variable,
            Geometries = raw.Geometries,
            Values = labelling.Values is { } values ? Array.ConvertAll(own, node => values[node]) : null,
            Groups = labelling.Groups is { } groups ? Array.ConvertAll(own, node => groups[node]) : null,
            Notices = raw.File.Doubts,
        };
    }

    private static ClassCounts Part(ClassCounts counts, int[] own) =>
        ClassCounts.FromRows([.. own.SelectMany(node => counts.Counts(node).ToArray())], counts.Names);

    private void Begin(ReadOptions options, bool areQualified)
    {
        foreach (var ((name, _, _), graph) in graphs)
        {
            var ids = graph.Nodes.Ids.Select(id => areQualified ? LongTable.Qualified(id, name) : id);
            nodes[name] = [.. ids.Select(id => whole.Nodes.Add(id))];
        }

        labelling = new(whole, options with { GraphIdColumn = null });
    }

    /// <summary>The column that names the most nodes of their own samples.</summary>
    private int IdColumn(LongTable table, TableCursor rows, ReadOptions options)
    {
        int classes = options.ClassColumn is { } name ? rows.Column(name) : -1;
        var best = rows
            .Columns.Except([classes])
            .Take(50)
            .GroupBy(column =>
                (
                    Matches: graphs.Sum(one => Matches(one.Part.Name, one.Graph.Nodes, column)),
                    Usual: -ColumnNames.Rank(rows.Header[column], ColumnNames.Id),
                    IsNamed: rows.Header[column].Length > 0
                )
            )
            .ToArray();

        // Row numbers match small ids by accident, so a usual name that matches half as well comes first.
        int most = best.Max(columns => columns.Key.Matches);
        var chosen = best.MaxBy(columns =>
            (2 * columns.Key.Matches >= most && -columns.Key.Usual < ColumnNames.Id.Length, columns.Key)
        )!;
        return chosen.Count() == 1 || most == 0
            ? chosen.First()
            : throw table.File.Ambiguous(
                $"its columns {List(chosen.Select(column => rows.Header[column]))} match the nodes equally well",
                chosen.Select(column => (rows.Name(column), new[] { Option.IdColumn.Set(rows.Key(column)) }))
            );

        int Matches(string sample, NodeIndex own, int column) =>
            table.Samples.GetValueOrDefault(sample)?.Rows is { } stored
                ? Enumerable
                    .Range(0, stored.Count)
                    .Select(row => Join.Find(own, stored[row, column], options.IdPrefix))
                    .Where(node => node >= 0)
                    .Distinct()
                    .Count()
                : 0;
    }
}
