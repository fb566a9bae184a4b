using System.Globalization;
using NetTopologySuite.Geometries;

namespace Cmfpt.Formats;

/// <summary>A table with a point in each row. A layer of points becomes one, with two more columns.</summary>
/// <param name="Table">The rows.</param>
/// <param name="Columns">The two columns of coordinates.</param>
internal sealed record PointTable(TableFile Table, IReadOnlyList<string> Columns)
{
    /// <summary>The map that the table was made of, if any.</summary>
    public RawGraph? Layer { get; private init; }

    /// <summary>Whether the first column holds ids for certain, as the index of a data frame does.</summary>
    public bool HasIndex { get; } = HandedArrays.Fits(Table.File) && !HandedArrays.IsTable(Table.File);

    public static PointTable Of(RawGraph layer, ReadOptions options)
    {
        string[] names = [.. HandedArrays.Fits(layer.File) ? [""] : Array.Empty<string>(), .. layer.Attributes.Names];
        if (layer.Geometries!.OfType<Point>().Select(point => point.Z).Where(double.IsFinite).Distinct().Skip(1).Any())
        {
            layer.File.PassOver("the z of its points", "as neighbours are found by x and y", StackedSamples.OnDepth);
        }

        var table = new TableFile(layer.File, new(), layer.Notes[0], () => new LayerRows(layer, names), byHand: false);
        string[] columns = [Phrases.Digits(names.Length + 1), Phrases.Digits(names.Length + 2)];
        return new(ChosenRows.Of(table, options.GraphTable.Where), columns) { Layer = layer };
    }

    /// <summary>The number of rows of names: 0, 1, or 2 with a row of groups or of units.</summary>
    public int HeaderRows()
    {
        if (Table.Sample.Count == 0 || Table.StatedHeader == false || Table.CommentedHeader() is not null)
        {
            return 0;
        }

        Row first = Table.Sample[0];
        if (Table.Sample.Count > 2 && Columns.All(name => IsWord(name) && !Has(0, name) && Has(1, name)))
        {
            return 2;
        }

        if (
            Table.StatedHeader is null
            && !ColumnNames.AreNumbered(first.Cells)
            && Columns.All(column => Numbers.TryWhole(column, out long number) && !IsWord(first[(int)number - 1]))
        )
        {
            return 0;
        }

        using TableCursor rows = Table.Read(1);
        return Table.IsByHand && Table.Sample.Count > 2 && Columns.All(column => IsUnit(rows.Column(column))) ? 2 : 1;

        bool Has(int row, string name) => ColumnNames.Find(Table.Sample[row].Cells, name) >= 0;
        bool IsUnit(int column) => IsWord(Table.Sample[1][column]) && Numbers.Is(Table.Sample[2][column]);
        static bool IsWord(string cell) => !Numbers.Is(cell) && Cells.Word(cell) is null;
    }

    /// <summary>Any index, the attributes, x, y, and a last cell that keeps a row from being blank.</summary>
    private sealed class LayerRows(RawGraph layer, string[] names) : Rows
    {
        private readonly bool hasIndex = names.Length > layer.Attributes.Names.Length;
        private readonly char[][] digits = [new char[32], new char[32]];

        // A header without any name would be skipped as a blank row, and the first point taken for it.
        private readonly string[] header = names.All(string.IsNullOrWhiteSpace) ? [.. names, "x", "y"] : names;
        private int row = -2;

        public override bool Read()
        {
            Count = names.Length + 3;
            return ++row < layer.Geometries!.Count;
        }

        public override double? Stored(int column) =>
            row >= 0 && column - names.Length is (0 or 1) and int axis && layer.Geometries![row] is Point point
                ? (axis == 0 ? point.X : point.Y)
                : null;

        public override void Dispose() { }

        protected override ReadOnlySpan<char> Cell(int column)
        {
            int axis = column - names.Length;
            return row < 0 ? header.ElementAtOrDefault(column)
                : hasIndex && column == 0 ? layer.Nodes.Ids[row]
                : axis < 0 ? layer.Attributes[names[column], row]
                : axis == 2 ? "point"
                : Stored(column) is double value ? Written(value, digits[axis])
                : "";
        }

        private static ReadOnlySpan<char> Written(double value, char[] room) =>
            value.TryFormat(room, out int length, "R", CultureInfo.InvariantCulture) ? room.AsSpan(0, length) : "";
    }
}
