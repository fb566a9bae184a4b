using System.Globalization;

namespace Cmfpt.Formats;

/// <summary>The rows of a table that a program has handed over. As in a file, the names are on line 1.</summary>
internal sealed class HandedTable(HandedArrays table) : Rows
{
    // The digits of each column's whole number, so that a million ids make no strings.
    private readonly char[][] digits = Array.ConvertAll(table.Columns, _ => new char[20]);

    public static TableFile Open(HandedArrays table, InputFile file, TableOptions options) =>
        new(file, options, "data frame", () => new HandedTable(table), byHand: false);

    public static string Text(Array cells, int row) =>
        cells is string[] texts ? texts[row] : Cells.Text(cells is double[] reals ? reals[row] : cells.GetValue(row));

    public override bool Read()
    {
        (Line, Count) = (Line + 1, table.Columns.Length);
        return Line <= table.Rows + 1L;
    }

    public override void Dispose() { }

    protected override ReadOnlySpan<char> Cell(int column) =>
        Line == 1 ? table.Columns[column].Name
        : table.Columns[column].Cells is long[] wholes
        && wholes[Line - 2].TryFormat(digits[column], out int written, provider: CultureInfo.InvariantCulture)
            ? digits[column].AsSpan(0, written)
        : Text(table.Columns[column].Cells, (int)Line - 2);
}
