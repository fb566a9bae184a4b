namespace Cmfpt.Formats;

/// <summary>Reads the table that a program has handed over.</summary>
internal static class HandedTable
{
    public static TableFile Open(InputFile file)
    {
        var arrays = new HandedArrays(file);
        string[] names = arrays.Texts("columns");
        var columns = names.Select((_, index) => arrays.Column($"column_{Phrases.Digits(index)}")).ToArray();
        return columns.Select(column => column.Length).Distinct().ToArray() is [int length]
            ? TableFile.Listed(file, "data frame", Enumerable.Range(0, length).Select(RowAt).Prepend(new(0, names)))
            : throw arrays.Damaged("it has no columns of one length");

        Row RowAt(int row) => new(0, Array.ConvertAll(columns, column => column.Cell(row)));
    }
}
