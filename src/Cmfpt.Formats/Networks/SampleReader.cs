using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Splits a long table, reads each sample as points or edges, and joins the classes.</summary>
internal sealed class SampleReader
{
    private readonly string?[] about;
    private readonly PointTable? points;
    private readonly LongTable source;
    private readonly TableFile? classTable;
    private readonly LongTable? classSamples;
    private readonly ReadOptions options;

    public SampleReader(string path, SampleColumns columns, ReadOptions asked, CancellationToken cancellation)
    {
        if (columns.SplitBy.Count == 0)
        {
            throw Refusal($"{Option.SplitBy} needs a column.");
        }

        (about, options) = ([columns.GroupBy, columns.UnitBy], PointOptions.Settled(path, asked));
        MembershipReader.Check(options);
        InputFile file = InputFile.At(path, cancellation, options.ThreadCount).Unwrapped();
        (points, options) = Points(file, options);
        TableFile table = points?.Table ?? Edges(file, options);
        classTable = points is null || options.HasOtherTable ? NetworkReader.OpenTable(options, cancellation) : null;
        if (points is null && classTable is null)
        {
            throw file.Error(
                $"name its columns of coordinates with {Option.Points}, or if it lists edges, give the classes with "
                    + $"{Option.ClassesPath} or {Option.CountsPath}."
            );
        }

        using TableCursor rows = table.Read(points?.HeaderRows() ?? (table.HasHeaderFor(columns.SplitBy) ? 1 : 0));
        using TableCursor? listed = classTable?.Read(
            ClassTable.HeaderRows(classTable, options with { GroupColumn = columns.SplitBy[0] }, _ => false)
        );
        if (!rows.HasHeader)
        {
            throw file.Error($"{Option.SplitBy} needs a table whose first row names its columns. Add one.");
        }

        bool isSplit = listed is not null && columns.SplitBy.All(name => listed.Find(name) >= 0);
        int[] inClasses = Array.ConvertAll(about, name => isSplit && name is not null ? listed!.Find(name) : -1);
        int[] inSource =
        [
            .. about.Zip(inClasses, (name, other) =>
                name is null ? -1
                : other >= 0 ? rows.Find(name)
                : rows.Column(name)
            ),
        ];
        source = new(rows, [.. columns.SplitBy.Select(rows.Column)], inSource, Measures(rows), options.Missing);
        classSamples = isSplit
            ? new(listed!, [.. columns.SplitBy.Select(listed!.Column)], inClasses, [], options.Missing)
            : null;
        options = Renumbered(options, source, classTable is null ? source : classSamples);
        points = points is null ? null : points with { Columns = source.Renumbered(points.Columns) };
    }

    public SampleTable Read(int threads)
    {
        LongTable.Part[] parts = [.. source.Samples.Values.OrderBy(part => part.Name, NaturalOrder.Comparer)];
        var read = new (RawGraph? Raw, Graph? Graph, InvalidInputException? Error)[parts.Length];
        Lazy<NodeIndex> listed = new(() =>
            ClassTable.ListedIds(classSamples?.Whole() ?? classTable, options)
        );
        Workers.Run(threads, parts.Length, (_, index) => read[index] = GraphOf(parts[index], listed));
        (LongTable.Part Part, RawGraph Graph)[] graphs =
        [
            .. parts.Zip(read).Where(one => one.Second.Raw is not null).Select(one => (one.First, one.Second.Raw!)),
        ];

        // An error at a line is a fault of the file. Any other is one sample's, such as its having a single point.
        var errors = read.Select(one => one.Error).OfType<InvalidInputException>();
        if (errors.FirstOrDefault(error => graphs is [] || !IsOfWholeSample(error)) is { } fault)
        {
            throw fault;
        }

        CheckAlike(graphs);
        SampleClasses classes = ClassesOf(graphs);
        Graph[] built = [.. read.Select(one => one.Graph).OfType<Graph>()];
        return new()
        {
            Classes = classes.Classes!,
            Samples =
            [
                .. parts.Zip(read, (part, one) =>
                    new SampleData
                    {
                        Name = part.Name,
                        Group = About(part, 0),
                        Unit = About(part, 1),
                        Data = one.Raw is null ? null : classes.Of(part.Name, one.Raw, one.Graph!),
                        Problem = one.Error?.Notice,
                    }
                ),
            ],
            Summary =
            [
                $"Read {source.File.Name} as {string.Join(", ", graphs[0].Graph.Notes)}: "
                    + $"{Wording.Count(built.Sum(graph => (long)graph.NodeCount), "node")}, "
                    + Wording.Count(
                        built.Sum(graph => (long)graph.EdgeCount),
                        built[0].IsDirected ? "directed edge" : "undirected edge"
                    )
                    + ".",
                classes.Summary!,
                $"Read {source.Origin}.",
            ],
            Notices =
            [
                .. new[] { source.File, classTable?.File ?? source.File }
                    .Distinct()
                    .SelectMany(file => file.Warnings(classes.Classes!.Names.Concat(source.Samples.Keys))),
            ],
        };
    }

    /// <summary>The table or layer of points, if it is one.</summary>
    private static (PointTable? Points, ReadOptions Options) Points(InputFile file, ReadOptions options)
    {
        if (options.Points.Count > 0)
        {
            return (NetworkReader.OpenPoints(file, options), options);
        }

        GraphFormat format = options.Format == GraphFormat.Auto ? Recognition.Of(file) : options.Format;
        bool isSaid = options.Format is not (GraphFormat.Auto or GraphFormat.Edges or GraphFormat.Contacts);
        if (!isSaid && !PolygonFiles.Holds(format) && format != GraphFormat.Npz)
        {
            return (null, options);
        }

        RawGraph layer = GraphFiles.Read(file, options, new(() => new NodeIndex()));
        options = PointOptions.ForOneTable(options);
        return PolygonFiles.HoldsPoints(layer)
            ? (PointTable.Of(layer, options), options)
            : throw file.Error($"it was read as {layer.Notes[0]}, but {Option.SplitBy} takes points or edges.");
    }

    private static TableFile Edges(InputFile file, ReadOptions options)
    {
        TableFile table = TableFiles.Open(file, options.GraphTable, isSaid: options.Format != GraphFormat.Auto);
        PointOptions.RefuseFor(new(file, GraphFormat.Edges, "a list of edges"), options);
        return options.NodeIdsPath is null
            ? table
            : throw file.Error($"it is a list of edges, which names its nodes. Leave out {Option.NodeIdsPath}.");
    }

    private static ReadOptions Renumbered(ReadOptions options, LongTable graph, LongTable? classes) =>
        (
            classes is null
                ? options
                : options with
                {
                    IdColumn = classes.Renumbered(options.IdColumn),
                    ClassColumn = classes.Renumbered(options.ClassColumn),
                    ValueColumn = classes.Renumbered(options.ValueColumn),
                    GroupColumn = classes.Renumbered(options.GroupColumn),
                    CountColumns = classes.Renumbered(options.CountColumns),
                    LargestOf = classes.Renumbered(options.LargestOf),
                }
        ) with
        {
            SourceColumn = graph.Renumbered(options.SourceColumn),
            TargetColumn = graph.Renumbered(options.TargetColumn),
            WeightColumn = graph.Renumbered(options.WeightColumn),
            GraphIdColumn = graph.Renumbered(options.GraphIdColumn),
        };

    /// <summary>Tables of cells have dozens of columns of intensities, which would fill the memory.</summary>
    private int[] Measures(TableCursor rows) =>
        points is not null
        && options.GroupColumn is null
        && new PointColumns(rows, points, options) is { Class: >= 0 } columns
        && options is { CountsPath: null, CountColumns: [], LargestOf: [] }
        && (options.ValueColumn is null || rows.Find(options.ValueColumn) >= 0)
            ? [.. columns.Others.Except(columns.Ids).Where(at => rows.Filled(at).Any(cell => Numbers.IsFraction(cell)))]
            : [];

    private (RawGraph?, Graph?, InvalidInputException?) GraphOf(LongTable.Part part, Lazy<NodeIndex> listed)
    {
        try
        {
            var file = new InputFile(source.File.Name, source.File.Open, _ => null, source.File.Cancellation);
            TableFile table = source.TableOf([part], file);
            RawGraph raw;
            if (points is null)
            {
                GraphFormat format = options.Format == GraphFormat.Contacts ? options.Format : GraphFormat.Edges;
                raw = GraphFiles.ReadTable(table, options with { Format = format }, listed);
                StrayNodes.Remove(raw, listed);
            }
            else
            {
                raw = PointReader.Read(points with { Table = table }, options);
            }

            return raw.IdKind == IdKind.RowNumbers && classTable is not null
                ? throw file.Error("its points have no ids by which to join the classes. Add a column of ids.")
                : (raw, GraphBuilder.Build(raw, options), null);
        }
        catch (InvalidInputException error)
        {
            return (null, null, error);
        }
    }

    private bool IsOfWholeSample(InvalidInputException error) =>
        error.Message.StartsWith($"{source.File.Name}: ", StringComparison.Ordinal);

    /// <summary>A choice that rests on the values, as that of degrees may, must be the same in every sample.</summary>
    private void CheckAlike((LongTable.Part Part, RawGraph Graph)[] graphs)
    {
        if (graphs.DistinctBy(one => Reading(one.Graph)).ToArray() is [var one, var other, ..])
        {
            object[] remedies = points is null
                ? [Option.SourceColumn, Option.TargetColumn, Option.WeightColumn]
                : [Option.Degrees];
            throw source.File.Error(
                $"sample {Quote(one.Part.Name)} would be read as {Reading(one.Graph)}, but {Quote(other.Part.Name)} as "
                    + $"{Reading(other.Graph)}. Settle that with {Notice.Join(", ", remedies)}."
            );
        }

        string Reading(RawGraph graph) => string.Join(", ", graph.Notes.Take(points is null ? 3 : 2));
    }

    private SampleClasses ClassesOf((LongTable.Part Part, RawGraph Graph)[] graphs)
    {
        var classes = new SampleClasses(source, graphs);
        if (classSamples is not null)
        {
            classes.FromTable(classSamples, options);
        }
        else if (classTable is not null)
        {
            classes.FromTable(classTable, options);
        }
        else
        {
            classes.FromOwnRows(options);
        }

        return classes.Classes is not null
            ? classes
            : throw source.File.Error(
                $"it is unclear which column holds the classes. Name one with {Option.ClassColumn}: "
                    + $"{List(graphs[0].Graph.OwnRows!.Names, 40)}."
            );
    }

    /// <summary>A sample's group or unit, on which the two tables must agree.</summary>
    private string About(LongTable.Part part, int index) =>
        (part.About[index], classSamples?.Samples.GetValueOrDefault(part.Name)?.About[index] ?? "") switch
        {
            ("", var other) => other,
            var (own, other) when other is "" || own == other => own,
            var (own, other) => throw source.File.Error(
                $"sample {Quote(part.Name)} has {Quote(own)} in column {Quote(about[index])}, but {Quote(other)} in "
                    + $"{classSamples!.File.Name}. Give each sample one value."
            ),
        };
}
