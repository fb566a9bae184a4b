using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Checks the options for points against each other and against the file.</summary>
internal static class PointOptions
{
    public static Notice Hint => $"If each row is a point, name its two coordinates with {Option.Points}.";

    /// <summary>The options, knowing whether their table of classes is the graph file once more.</summary>
    public static ReadOptions Settled(string path, ReadOptions options)
    {
        if (options.Points.Count is not (0 or 2) || options is { Format: GraphFormat.Points, Points.Count: 0 })
        {
            throw Refusal($"{Option.Points} takes two columns, as in {Option.Points.Set(["x", "y"])}.");
        }

        if (options.MaxDistance is not (null or > 0))
        {
            throw Refusal($"{Option.MaxDistance} must be above 0.");
        }

        string? table = options.ClassesPath ?? options.CountsPath;
        bool isSame =
            table is { Length: > 0 }
            && path.Length > 0
            && Path.GetFullPath(table) == Path.GetFullPath(path)
            && (options.ClassTable.Sheet is not { } sheet || sheet == (options.GraphTable.Sheet ?? options.Layer));
        options = options with { TableIsGraph = isSame };
        return options.Points.Count == 0 ? options : ForOneTable(options);
    }

    /// <summary>Where one table holds points and classes, an option for either role applies to it.</summary>
    public static ReadOptions ForOneTable(ReadOptions options) =>
        options.HasOtherTable
            ? options
            : options with
            {
                GraphIdColumn = options.GraphIdColumn ?? options.IdColumn,
                GraphTable = options.GraphTable with
                {
                    Where = [.. options.GraphTable.Where.Union(options.ClassTable.Where)],
                },
                IdColumn = null,
                ClassTable = new(),
            };

    /// <summary>Refuses the options for points beside a file of another kind, and the reverse.</summary>
    public static void RefuseFor(RawGraph graph, ReadOptions options)
    {
        (Remedy Option, bool IsSet)[] unfit = graph.OwnRows is null
            ?
            [
                (Option.Neighbours, options.Neighbours is not null),
                (Option.MaxDistance, options.MaxDistance is not null),
                (Option.Degrees, options.Degrees is not null),
            ]
            :
            [
                (Option.SourceColumn, options.SourceColumn is not null),
                (Option.TargetColumn, options.TargetColumn is not null),
                (Option.WeightColumn, options.WeightColumn is not null && !options.IsUnweighted),
                (Option.NodeIdsPath, options.NodeIdsPath is not null),
                (Option.Snap, options.Snap != 0),
                (Option.IdPrefix, options.IdPrefix is not null && !options.HasOtherTable),
            ];
        if (Array.Find(unfit, one => one.IsSet) is (var option, true))
        {
            throw graph.File.Error(
                graph.OwnRows is not null
                    ? (Notice)$"it was read as points, to which {option} does not apply. Leave that out."
                    : $"it was read as {graph.Notes[0]}, but {option} applies to points. Leave that out, or name the "
                        + $"columns of coordinates with {Option.Points}."
            );
        }
    }
}
