namespace Cmfpt.Formats;

/// <summary>
/// An array in a file of NumPy or MATLAB, which is read only when asked for. A vector has one column.
/// </summary>
/// <param name="Name">Its name in the file.</param>
/// <param name="Rows">Its height.</param>
/// <param name="Columns">Its width.</param>
/// <param name="Entries">Its entries. Any that is left out is 0.</param>
internal sealed record NamedArray(
    string Name,
    int Rows,
    int Columns,
    IEnumerable<(int Row, int Column, double Value)> Entries
)
{
    public bool IsSparse { get; init; }

    /// <summary>Its entries as text, which keeps strings and long ids whole.</summary>
    public IEnumerable<(int Row, int Column, string Text)> Texts { get; init; } =
        Entries.Select(entry => (entry.Row, entry.Column, Cells.Text(entry.Value)));

    /// <summary>
    /// A matrix stored by columns or by rows: where each starts, and the place and value of each entry.
    /// </summary>
    public static IEnumerable<(int Row, int Column, double Value)> Compressed(
        double[] starts,
        double[] places,
        double[] values,
        bool byColumn
    )
    {
        if (
            starts is not [0, ..]
            || starts[^1] > Math.Min(places.Length, values.Length)
            || starts.Zip(starts.Skip(1)).Any(pair => pair.First > pair.Second)
        )
        {
            throw new InvalidDataException("The parts of its sparse matrix do not fit together");
        }

        return from outer in Enumerable.Range(0, starts.Length - 1)
               from at in Enumerable.Range((int)starts[outer], (int)(starts[outer + 1] - starts[outer]))
               select byColumn ? ((int)places[at], outer, values[at]) : (outer, (int)places[at], values[at]);
    }
}
