using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Reads a table of points as a graph. It keeps their coordinates and ids, and leaves the classes to a second pass.
/// </summary>
internal sealed class PointReader
{
    private const double Largest = 1e30;

    private readonly TableCursor rows;
    private readonly ReadOptions options;
    private readonly PointColumns columns;
    private readonly List<double> x = [],
        y = [];
    private readonly List<int> nodeOfRow = [];
    private readonly Dictionary<int, List<string>> kept;
    private readonly StackedSamples samples;

    private PointReader(TableCursor rows, PointTable source, ReadOptions options)
    {
        (this.rows, this.options, columns) = (rows, options, new(rows, source, options));
        int group = options is { HasOtherTable: true, GroupColumn: { } name } ? rows.Find(name) : -1;
        kept = columns.Ids.Union(group < 0 ? [] : [group]).ToDictionary(column => column, _ => new List<string>());
        samples = new(rows, columns.Others.Except([.. columns.Ids, .. rows.Table.ChosenBy.Columns]), columns.Class);
    }

    private InputFile File => rows.Table.File;

    public static RawGraph Read(PointTable source, ReadOptions options)
    {
        using TableCursor rows = source.Table.Read(source.HeaderRows());
        bool byIndex = source.HasIndex && options.GraphIdColumn is null;
        return new PointReader(rows, source, options).Read(source.Layer, byIndex);
    }

    private RawGraph Read(RawGraph? layer, bool byIndex)
    {
        ReadRows();
        string[] names = [rows.Header[columns.X], rows.Header[columns.Y]];
        PointList points = Degrees.Settle(File, [.. x], [.. y], names, layer?.Crs, options.Degrees);
        var graph = new RawGraph(File, layer?.Format ?? GraphFormat.Points)
        {
            Geometries = points,
            Direction = Direction.Mutual,
        };
        graph.Notes.Add(
            layer is null
                ? $"points ({rows.Table.Kind}) at {rows.Name(columns.X)} and {rows.Name(columns.Y)}"
                : $"points of {rows.Table.Kind}"
        );
        graph.Notes.Add(points.InDegrees ? "in degrees on the sphere" : "on a plane");
        int ids = Name(graph, byIndex);
        graph.OwnRows = new(rows.Table, rows.HeaderRows, nodeOfRow, ids < 0 ? columns.Places : [.. columns.Places, ids])
        {
            Names = [.. rows.Header.Where((name, column) => name.Length > 0 && !columns.Places.Contains(column))],
        };

        PointOptions.RefuseFor(graph, options);
        new PointEdges(graph, points, options, Lot).Connect();
        samples.Warn(graph.Edges);
        rows.WarnOfSkippedLines();
        return graph;

        // Lots that are drawn from the ids do not change with the order of the rows.
        ulong Lot(int point) => graph.Nodes.Ids[point].Aggregate(0UL, (lot, next) => Sites.Scatter((long)lot, next));
    }

    private void ReadRows()
    {
        var (across, up) = (new MissingCodes(rows, columns.X), new MissingCodes(rows, columns.Y));
        var (lacking, firstLacking, sum) = (0, 0L, 0.0);
        var (depth, hasDepth) = ((string?)null, false);
        while (rows.Read())
        {
            var (east, north) = (Coordinate(columns.X, across), Coordinate(columns.Y, up));
            if (double.IsNaN(east + north))
            {
                firstLacking = lacking++ == 0 ? rows.Line : firstLacking;
                nodeOfRow.Add(-1);
                continue;
            }

            if (Math.Abs(east - sum) <= 1e-3 * Math.Abs(sum) && x.Count > 2 && rows.Columns.Any(SaysTotal))
            {
                File.PassOver($"line {Digits(rows.Line)}", "which holds totals", "It is no point.");
                nodeOfRow.Add(-1);
                continue;
            }

            sum += east;
            nodeOfRow.Add(x.Count);
            x.Add(east);
            y.Add(north);
            samples.See();
            hasDepth = hasDepth || !rows.Peek(columns.Z).SequenceEqual(depth ??= rows.Peek(columns.Z).ToString());
            foreach (var (column, cells) in kept)
            {
                cells.Add(rows.Peek(column).ToString());
            }
        }

        if (x.Count < 2)
        {
            throw File.Error(
                $"it has {Wording.Count(x.Count, "point")} in {Wording.Count(nodeOfRow.Count, "row")}, and a graph "
                    + "needs two. Check that the export finished, and that the rows have coordinates."
            );
        }

        if (lacking > 0)
        {
            File.PassOver(
                Wording.Count(lacking, "row"),
                $"without coordinates{(firstLacking > 0 ? $" (the first is line {Digits(firstLacking)})" : "")}",
                $"The other {x.Count:N0} are the nodes."
            );
        }

        if (hasDepth && !rows.Table.ChosenBy.Columns.Contains(columns.Z))
        {
            File.PassOver(rows.Name(columns.Z), "as neighbours are found in two dimensions", StackedSamples.OnDepth);
        }
    }

    private bool SaysTotal(int column) => ColumnNames.Key(rows.Peek(column).ToString()) is "total" or "grandtotal";

    /// <summary>NaN for an empty cell, or a word or code for no value.</summary>
    private double Coordinate(int column, MissingCodes codes)
    {
        double value = options.Missing.Count == 0 && rows.Stored(column) is double stored ? stored : Parsed(column);
        return Math.Abs(value) > Largest || codes.IsCode(value) == true ? double.NaN : value;
    }

    private double Parsed(int column)
    {
        ReadOnlySpan<char> cell = rows[column];
        if (options.Missing.Count > 0 && options.Missing.Contains(cell.ToString()))
        {
            return double.NaN;
        }

        if (!rows.TryNumber(column, out double value))
        {
            if (Cells.Word(cell) is double word && !double.IsFinite(word))
            {
                return double.NaN;
            }

            // A cell with digits has a value, which must not be thrown away.
            Notice? other = cell.ContainsAnyInRange('1', '9')
                ? null
                : (Notice)$"If it stands for none, use {Option.Missing.Set([.. options.Missing, cell.ToString()])}.";
            throw rows.Error(
                $"{rows.Name(column)} holds {Quote(cell)}, where a coordinate is needed. Write it as one decimal "
                    + $"number.{After(other)}"
            );
        }

        return value;
    }

    /// <summary>Gives the nodes their ids, and returns the column that those came from, or −1.</summary>
    private int Name(RawGraph graph, bool byIndex)
    {
        foreach (var (column, cells) in kept.Where(one => options.HasOtherTable && !(byIndex && one.Key == 0)))
        {
            graph.Attributes.SetDefault(rows.Header[column] is [_, ..] name ? name : "index", node => cells[node]);
        }

        if (byIndex && NodeIndex.Of(kept[0]) is { } index)
        {
            graph.Name(index);
            graph.IdVariable = rows.Header[0].Length > 0 ? rows.Header[0] : null;
            return 0;
        }

        foreach (int column in columns.Ids)
        {
            if (NodeIndex.Of(kept[column]) is { } nodes)
            {
                // Beside another table, the join chooses among the columns.
                (graph.Nodes, graph.IdKind) = (nodes, options.HasOtherTable ? IdKind.Attribute : IdKind.Named);
                graph.Notes.AddRange(options.HasOtherTable ? [] : [$"ids from {rows.Name(column)}"]);
                string evidence = options.GraphIdColumn is null ? "its name and distinct values" : Choices.Asked;
                File.Chose("ids", rows.Name(column), evidence, "--graph-id-column");
                return column;
            }
        }

        if (options.GraphIdColumn is not null)
        {
            throw File.Error(
                $"{rows.Name(columns.Ids[0])} is empty or repeated in some rows, so it cannot hold their ids. Name "
                    + $"another, or leave out {Option.GraphIdColumn}. If it holds several samples, take one with "
                    + $"{Option.GraphWhere}."
            );
        }

        if (options.HasOtherTable && (x.Count < nodeOfRow.Count || rows.Table.ChosenBy.Terms.Count > 0))
        {
            throw File.Error(
                "it has no ids, and some of its rows were left out, so no other table can be joined to it. Add a "
                    + "column of ids."
            );
        }

        var numbers = nodeOfRow.Index().Where(row => row.Item >= 0).Select(row => Digits(row.Index + 1));
        (graph.Nodes, graph.IdKind) = (NodeIndex.Of(numbers)!, IdKind.RowNumbers);
        graph.Notes.Add("rows numbered from 1");
        File.Chose("ids", "row numbers", "no column of ids differs in every row", "--graph-id-column");
        return -1;
    }
}
