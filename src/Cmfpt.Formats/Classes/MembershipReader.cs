using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Turns the joined rows into classes or counts, as the options ask.</summary>
internal sealed class MembershipReader(Join join, ReadOptions options)
{
    private readonly ClassMerge merge = new(options, join.File.Cancellation);

    /// <summary>Where the classes came from, for the summary.</summary>
    public string Source { get; private set; } = "";

    public ClassVariable Variable { get; private set; } = new();

    /// <summary>The counts before they were cut at their quantiles, if they were.</summary>
    public ClassCounts? Brackets { get; private set; }

    public static void Check(ReadOptions options)
    {
        bool cuts = options.Thresholds.Count > 0 || options.Quantiles is not null;
        bool counts = AsksForCounts(options);
        Notice? problem = options switch
        {
            { ClassesPath: not null, CountsPath: not null } =>
                (Notice)$"Give {Option.ClassesPath} or {Option.CountsPath}, not both.",
            { ClassesPath: not null, CountColumns.Count: > 0 } =>
                $"{Option.CountColumns} goes with {Option.CountsPath}. To give each node the class of its largest "
                    + $"count, use {Option.LargestOf}.",
            { Thresholds.Count: > 0, Quantiles: not null } =>
                $"Give {Option.Thresholds} or {Option.Quantiles}, not both.",
            { LargestOf.Count: > 0 } when cuts || options.CountColumns.Count > 0 =>
                $"{Option.LargestOf} does not go with {Option.Thresholds}, {Option.Quantiles} or "
                    + $"{Option.CountColumns}.",
            { Thresholds.Count: > 0 } when counts =>
                $"{Option.Thresholds} makes one class for each node: use {Option.ClassesPath}, not "
                    + $"{Option.CountsPath}.",
            _ when cuts && !counts && (options.Merge.Count > 0 || options.MergePath is not null) =>
                $"{Option.Merge} and {Option.MergePath} do not go with {Option.Thresholds} or {Option.Quantiles}. Give "
                    + $"fewer cuts instead.",
            { Quantiles: < 2 } => $"{Option.Quantiles} must be 2 or more.",
            _ when Math.Max(options.Quantiles ?? 0, options.Thresholds.Count + 1) > Membership.MaxClasses =>
                $"A column can be cut into {Wording.Count(Membership.MaxClasses, "class")} at most.",
            _ when options.Thresholds.Any(cut => !double.IsFinite(cut))
                    || options.Thresholds.Zip(options.Thresholds.Skip(1)).Any(pair => pair.First >= pair.Second) =>
                $"{Option.Thresholds} must be finite numbers in ascending order.",
            { IdPrefix: < 1 } => $"{Option.IdPrefix} must be 1 or more.",
            { ClassesPath: null, CountsPath: null } and ({ IdPrefix: not null } or { IdColumn: not null }) =>
                $"{Option.IdColumn} and {Option.IdPrefix} apply to the table of {Option.ClassesPath} or "
                    + $"{Option.CountsPath}. For the graph file, use {Option.GraphIdColumn}.",
            { ClassesPath: null, CountsPath: null, NodeIdsPath: null, ClassTable.Where.Count: > 0 } =>
                $"{Option.ClassWhere} applies to the table of {Option.ClassesPath} or {Option.CountsPath}.",
            { ClassNames.Count: > 0, LargestOf.Count: 0 } when !cuts && !counts =>
                $"{Option.ClassNames} goes with {Option.Thresholds}, {Option.Quantiles} or count columns. To order "
                    + $"classes, use {Option.ClassOrder}.",
            _ => null,
        };
        if (problem is not null)
        {
            throw Refusal(problem);
        }
    }

    /// <summary>The classes, or null if none were asked for and no column plainly holds any.</summary>
    public Membership? Read(bool required)
    {
        bool hasCounts = AsksForCounts(options) || options.LargestOf.Count > 0 || join.Rows.Table.IsMultiLabel;
        Membership? classes = hasCounts ? ReadCounts() : ReadColumn(required);
        if (classes is not null)
        {
            merge.Finish(join.File.Doubts);
            Variable = Variable.For(classes, options);
            Source += merge.IsEmpty ? "" : ", merged";
        }

        return classes;
    }

    private static bool AsksForCounts(ReadOptions options) =>
        options.CountsPath is not null || options.CountColumns.Count > 0;

    private Membership ReadCounts()
    {
        IReadOnlyList<string> items = options.LargestOf.Count > 0 ? options.LargestOf : options.CountColumns;
        ReadOptions own = CountQuantiles.AreNamed(options) ? options with { ClassNames = [] } : options;
        Counts counts = LongCounts.Read(join, own, items) ?? CountReader.Read(join, own, items);
        counts = merge.IsEmpty || counts.Names.Count == 0 ? counts : merge.Of(counts);
        Source = options.LargestOf.Count > 0 ? $"the largest of the {counts.Source}" : counts.Source;
        return counts.Names.Count == 0 ? NodeClasses.FromNames(new string?[join.Nodes.Count])
            : options.LargestOf.Count > 0 ? Largest(counts)
            : options.Quantiles is int quantiles && AsksForCounts(options) ? Cut(counts, quantiles)
            : Ordered(counts);
    }

    private NodeClasses? ReadColumn(bool required)
    {
        TableCursor rows = join.Rows;
        bool cuts = options.Thresholds.Count > 0 || options.Quantiles is not null;
        int column =
            options.ClassColumn is { } asked ? rows.Column(asked)
            : !cuts || join.OtherColumns().Count() < 2 ? LabelReader.Guess(join)
            : join.OtherColumns().Where(rows.IsNumeric).ToArray() is [var only] ? only
            : -1;
        if (
            !required
            && !cuts
            && options.ClassColumn is null
            && (column < 0 || !(rows.Header[column] == "class" || LabelReader.Groups(rows, column)))
        )
        {
            return null;
        }

        if (column < 0)
        {
            throw rows.File.Error(
                LabelReader.Candidates(join, -1) is { Length: > 0 } choices
                    ? (Notice)$"it is unclear which column holds the classes. Name one with {Option.ClassColumn}: "
                        + $"{choices}."
                : rows.Sample.Any(row => row[0].AsSpan().ContainsAny(",;|\t "))
                    ? (Notice)$"it has no column of classes beside the ids. If its fields were not told apart, set "
                        + $"{Option.ClassSeparator}."
                : "it has one column, but a table needs the nodes' ids beside their classes. Add them."
            );
        }

        Source =
            "classes from "
            + $"{rows.Name(column)}{(rows.HasHeader || rows.Header.Count < 3 ? "" : $" of {Digits(rows.Header.Count)}")}";
        rows.File.Chose(
            "classes",
            rows.Name(column),
            options.ClassColumn is not null ? Choices.Asked
                : ColumnNames.IsOneOf(rows.Header[column], ColumnNames.Class) ? "a usual name"
                : rows.HasHeader ? "the only column that could hold them"
                : "the first after the ids",
            "--class-column"
        );
        Variable = new() { Name = rows.HasHeader ? ClassVariable.Telling(rows.Header[column]) : null };
        if (!cuts)
        {
            Communities.Warn(rows, column);
            var (found, labels) = LabelReader.Read(join, column, merge);
            string[]? own = merge.IsEmpty ? rows.File.Orders.GetValueOrDefault(rows.Header[column]) : null;
            Variable = Variable with { IsOrdered = own is not null };
            return Classes(found, labels, Order(own?.Intersect(found).OfType<string>().ToArray()));
        }

        var (classes, names, points) = Bins.Read(join, column, options);
        Variable = Variable with { CutPoints = points.AsReadOnly() };
        Source +=
            $" cut {(options.Quantiles is null ? "" : "into quantiles ")}at "
            + List(points.Select(cut => Wording.Text($"{cut}")));
        return NodeClasses.FromNames(classes, Order(names));
    }

    /// <summary>Orders the names, and numbers the labels, which index them, to match.</summary>
    private static NodeClasses Classes(string?[] names, int[] labels, IReadOnlyList<string>? order)
    {
        var ordered = NodeClasses.FromNames(names, order);
        foreach (ref int label in labels.AsSpan())
        {
            label = label < 0 ? -1 : ordered.ClassOf(label);
        }

        return NodeClasses.FromLabels(labels, ordered.Names);
    }

    private IReadOnlyList<string>? Order(IReadOnlyList<string>? natural) =>
        options.ClassOrder.Count > 0 ? options.ClassOrder : natural;

    private ClassCounts Ordered(Counts counts)
    {
        IReadOnlyList<string> order = Order(counts.Names)!;
        if (order.Count != counts.Names.Count || !order.ToHashSet().SetEquals(counts.Names))
        {
            throw Refusal(
                $"{Option.ClassOrder} must name each of these classes once: {List(counts.Names, 40)}."
            );
        }

        counts = options.ClassOrder.Count > 0 ? counts.Regrouped(counts.Names, [.. order]) : counts;
        return ClassCounts.FromRows(counts.Values, order);
    }

    private ClassCounts Cut(Counts counts, int quantiles)
    {
        Brackets = Ordered(counts);
        Source +=
            $", cut into {Digits(quantiles)} quantiles "
            + $"from {Quote(Brackets.Names[0])} up to {Quote(Brackets.Names[^1])}";
        return CountQuantiles.Cut(join.File, Brackets, counts.Codes, options);
    }

    private NodeClasses Largest(Counts counts)
    {
        var all = ClassCounts.FromRows(counts.Values, counts.Names);
        int[] labels = [.. Enumerable.Range(0, all.NodeCount).Select(all.ClassOf)];
        string[] tied =
        [
            .. join.Nodes.Ids.Where(
                (_, node) => labels[node] >= 0 && all.Counts(node).Count(all.Counts(node)[labels[node]]) > 1
            ),
        ];
        if (tied.Length > 0)
        {
            join.File.Warn(
                $"the largest count is tied on {Wording.Count(tied.Length, "node")} "
                    + $"({List(tied, 5)}); the column named first won."
            );
        }

        return NodeClasses.FromNames(
            labels.Select(label => label < 0 ? null : counts.Names[label]),
            Order(counts.Names)
        );
    }
}
