using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Joins a graph to its classes, from a table or from its own attributes.</summary>
internal sealed class Labelling(RawGraph graph, ReadOptions options)
{
    public Membership? Classes { get; private set; }

    public ClassCounts? Brackets { get; private set; }

    public ClassVariable Variable { get; private set; } = new();

    public double[]? Values { get; private set; }

    public string?[]? Groups { get; private set; }

    public UnmatchedIds Unmatched { get; private set; } = new([], []);

    /// <summary>A line on the classes, or null if there are none.</summary>
    public string? Summary { get; private set; }

    public void FromAttributes()
    {
        Rename(Keys()[0]);
        bool asked =
            options.ClassColumn is not null
            || options.CountColumns.Count + options.LargestOf.Count + options.Thresholds.Count > 0
            || options.Quantiles is not null
            || (options.ValueColumn ?? options.GroupColumn) is not null;
        if (graph.Attributes.Names.Length == 0 && asked)
        {
            throw graph.File.Error(
                $"its nodes have no attributes to take classes from. Give a table with {Option.ClassesPath} or "
                    + $"{Option.CountsPath}.{After(graph.Format == GraphFormat.Edges ? PointOptions.Hint : null)}"
            );
        }

        // Polygons carry many codes that group them, none of which is likely to be meant.
        if (asked || graph.Attributes.Names.Any(name => graph.Geometries is null || ColumnNames.Key(name) == "class"))
        {
            using TableCursor rows = graph.AttributesAsTable("node attributes").Read(1);
            Read(
                new Join(rows, Join.ByPosition, graph.Nodes, null, options.Missing),
                required: false,
                "the nodes' own attributes"
            );
        }
    }

    /// <summary>Takes the classes of points from their own rows.</summary>
    public void FromOwnRows(OwnRows own)
    {
        if (options.ClassColumn is not null && (options.CountsPath is not null || options.CountColumns.Count > 0))
        {
            throw graph.File.Error(
                $"each row is a point, with a class or with counts. Give {Option.ClassColumn} or "
                    + $"{Option.CountColumns}, not both. Counts with a row for each class need a table of their own."
            );
        }

        // The pass that took the points has read their coordinates and ids, so those do not go unused.
        using TableCursor rows = own.Table.Read(own.HeaderRows);
        Array.ForEach(own.Taken, column => _ = rows[column]);
        rows.Watch([], Option.GraphWhere, areSummed: false);
        var join = new Join(rows, Join.ByPosition, graph.Nodes, null, options.Missing)
        {
            Taken = own.Taken,
            NodeOfRow = own.NodeOfRow,
        };
        Read(join, required: options.TableIsGraph, "the nodes' own columns");
    }

    public void FromTable(TableFile table)
    {
        List<NodeKey> keys = Keys();
        table.MarksAreData |= graph.Nodes.HasTags;
        bool ordered = graph.IdKind is IdKind.Numbered or IdKind.RowNumbers;
        bool oneColumn = table.Sample.Count > 0 && table.Sample.TrueForAll(row => row.Cells.Length == 1);
        if (!ordered && (oneColumn || !table.HasIds) && NumberByLine(table))
        {
            (keys, ordered) = (Keys(), true);
        }
        using TableCursor rows = table.Read(
            oneColumn && ordered && table.StatedHeader is null
                ? HasSpareRow(table)
                    ? 1
                    : 0
                : ClassTable.HeaderRows(table, options, id =>
                    keys.Exists(key => Join.Find(key.Nodes, id, options.IdPrefix) >= 0)
                )
        );
        if (!rows.Sample.Any())
        {
            throw table.File.Error("it has a header but no rows. Check that the export finished.");
        }

        if (!table.HasIds && !ordered)
        {
            throw table.File.Error(
                $"it has no ids, and {graph.File.Name} does not number its nodes in order. "
                    + "Give a table with a column of ids."
            );
        }

        bool byPosition = ordered && (oneColumn || !table.HasIds);
        var (key, column) = byPosition ? (keys[0], Join.ByPosition) : IdMatch.Choose(rows, keys, graph, options);
        Rename(key);
        int[] places = [.. options.Points.Select(name => rows.Find(name)).Where(place => place >= 0)];
        if (options.IdColumn is null && places.Contains(column))
        {
            throw table.File.Error(
                $"it has no ids to join it to the points, as {rows.Name(column)} is a coordinate. Give both tables "
                    + $"a column of ids, or name the table of points with {Option.ClassesPath} or {Option.CountsPath}."
            );
        }

        var join = new Join(rows, column, graph.Nodes, options.IdPrefix, options.Missing) { Taken = places };
        rows.Watch([column], Option.ClassWhere, join.Sums);
        string ids =
            byPosition ? "rows in the order of the nodes"
            : options.IdPrefix is int length
                ? $"ids from {rows.Name(column)} cut to {Wording.Count(length, "character")}"
            : $"ids from {rows.Name(column)}";
        table.File.Chose(
            "header",
            rows.HasHeader ? Wording.Count(Math.Max(1, rows.HeaderRows), "row") : "none",
            !table.IsByHand ? "the format"
                : table.StatedHeader is not null ? Choices.Asked
                : rows.HasHeader ? "it holds names, and no node"
                : "the first row is like the rest",
            "--table-header"
        );
        table.File.Chose(
            "ids",
            byPosition ? ids : $"{rows.Name(column)}, with the graph's {Quote(key.Attribute ?? "id")}",
            byPosition ? "it has no ids, and the graph numbers its nodes"
                : options.IdColumn is not null ? Choices.Asked
                : "no other column matches as many nodes",
            "--id-column, --graph-id-column"
        );
        Read(join, required: true, $"{table.File.Name} ({table.Kind}{(rows.HasHeader ? "" : ", no header")}), {ids}");
        Unmatched = join.Unmatched;
        rows.WarnOfSkippedLines();
        if (graph.IdKind == IdKind.RowNumbers && !byPosition)
        {
            CheckRowNumbers(rows, column);
        }

        WarnOfTwins();

        // If no node matched, the refusal that follows shows the ids.
        if (Unmatched.OnlyInTable.Count > 0 && Unmatched.OnlyInGraph.Count < graph.Nodes.Count)
        {
            table.File.Warn(
                $"ignored {Wording.Count(Unmatched.OnlyInTable.Count, "listed node")} not in the "
                    + $"graph ({List(Unmatched.OnlyInTable, 5)}).{After(Unmatched.Cause)}"
            );
        }
    }

    /// <summary>
    /// Puts the nodes in the order of their numbers, if those run from 0 or 1 up to the last line of a list of labels.
    /// </summary>
    private bool NumberByLine(TableFile table)
    {
        long[] numbers =
        [
            .. graph.Nodes.Ids.Select(id =>
                id is not ['0', _, ..] && Numbers.TryWhole(id, out long number) ? number : -1
            ),
        ];
        long first = numbers.DefaultIfEmpty(-1).Min(),
            count = numbers.DefaultIfEmpty().Max() + 1 - first,
            header = !table.IsByHand
            || table.StatedHeader == true
            || (
                table.StatedHeader is null
                && (table.WordsAboveNumbers().Count > 0 || ColumnNames.IsOneOf(table.Sample[0][0], ColumnNames.Class))
            )
                ? 1
                : 0;
        if (first is not (0 or 1) || graph.Attributes.Names.Length > 0 || table.CountRows() != count + header)
        {
            return false;
        }

        graph.Edges.Renumber(Array.ConvertAll(numbers, number => (int)(number - first)));
        graph.Number((int)first, count, count, IdKind.Numbered);
        graph.Warnings.Add(
            $"{table.File.Name} has no ids, so its rows were taken for the nodes {Digits(first)} to "
                + $"{Digits(first + count - 1)} in order."
        );
        return true;
    }

    /// <summary>A node without a row may be another node, misspelt.</summary>
    private void WarnOfTwins()
    {
        HashSet<string> lacking = [.. Unmatched.OnlyInGraph];
        ILookup<string, string> alike = lacking.ToLookup(Spelling.Likeness);
        if (
            lacking.Count > 0
            && graph.Nodes.Ids.FirstOrDefault(id => alike.Contains(Spelling.Likeness(id)) && !lacking.Contains(id))
                is { } twin
        )
        {
            graph.File.Warn(
                $"{Quote(twin)} and {Quote(alike[Spelling.Likeness(twin)].First())} were read as "
                    + "different nodes, and only the first is in the table. If they are one, spell them the same way."
            );
        }
    }

    private List<NodeKey> Keys() => NodeIdChoice.Keys(graph, options.GraphIdColumn);

    private void Rename(NodeKey key)
    {
        if (key.Attribute is not null && options.NodeIdsPath is null)
        {
            graph.Notes.Add($"ids from {Quote(key.Attribute)}");
        }

        graph.Nodes = key.Nodes;
    }

    private bool HasSpareRow(TableFile table)
    {
        // A usual name on top is a header even if the count then falls short, which the join reports.
        return table.CountRows() == graph.Nodes.Count + 1
                && !table.Sample.Skip(1).Any(row => row[0] == table.Sample[0][0] && row[0] != "0")
            || ColumnNames.IsOneOf(table.Sample[0][0], ColumnNames.Class);
    }

    private void CheckRowNumbers(TableCursor rows, int column)
    {
        string first = graph.Nodes.Ids[0],
            table = rows.File.Name;
        if (Unmatched.OnlyInTable.Count > 0 || (first == "0" && Unmatched.OnlyInGraph.Contains(first)))
        {
            throw graph.File.Error(
                $"the matrix has no ids, and those in {rows.Name(column)} of {table} are not its row numbers, which "
                    + $"run from {first}. If its rows follow a table or shapefile, such as that one, name it with "
                    + $"{Option.NodeIdsPath} FILE, and add {Option.SortIds} if they follow its ids in ascending order."
            );
        }

        graph.Warnings.Add(
            $"{graph.File.Name} has no ids, so its rows were numbered from {first} and matched with "
                + $"{rows.Name(column)} of {table}. If those are not its row numbers, use {Option.NodeIdsPath}."
        );
    }

    private void Read(Join join, bool required, string origin)
    {
        if (options.ValueColumn is { } name)
        {
            int column = join.Rows.Column(name);
            double[] values = Values = [.. Enumerable.Repeat(double.NaN, graph.Nodes.Count)];
            join.OnRow = () =>
                values[join.Node] = join.Amount(column) + (join.Sums && values[join.Node] > 0 ? values[join.Node] : 0);
        }

        GroupReader? groups = GroupReader.Of(join, graph, options);
        var reader = new MembershipReader(join, options);
        Classes = reader.Read(required);
        (Variable, Brackets) = (reader.Variable, reader.Brackets);
        while (join.OnRow is not null && Classes is null && join.Read()) { }

        Groups = groups?.Finish(Classes);

        if (Values is { } read)
        {
            Values = join.Lacking(options.ValueColumn, Classes, node => double.IsNaN(read[node])) is { } error
                ? throw error
                : Array.ConvertAll(read, value => double.IsNaN(value) ? 0 : value);
        }

        if (Classes is not null)
        {
            int labelled = 0;
            for (int node = 0; node < graph.Nodes.Count; node++)
            {
                labelled += Classes.ClassOf(node) >= 0 ? 1 : 0;
            }

            Summary =
                $"Read {origin}, {reader.Source}: {Wording.Count(Classes.Names.Count, "class")} on "
                + $"{Wording.Count(labelled, "node")}.";
        }
    }
}
