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
    IEnumerable<(int Row, int Column, Scalar Value)> Entries
)
{
    public bool IsSparse { get; init; }

    public bool IsText { get; init; }

    /// <summary>What it holds, if that cannot be read, as in <c>complex numbers</c>.</summary>
    public string? Unread { get; init; }

    public IEnumerable<Scalar> Values => Entries.Select(entry => entry.Value);

    public string Shape => Unread ?? $"{Phrases.Digits(Rows)} by {Phrases.Digits(Columns)}{(IsText ? " texts" : "")}";

    public bool IsCalled(string? name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// A matrix stored by columns or by rows: where each starts, and the place and value of each entry.
    /// </summary>
    public static IEnumerable<(int Row, int Column, Scalar Value)> Compressed(
        IEnumerable<Scalar> starts,
        IEnumerable<(Scalar Place, Scalar Value)> entries,
        bool byColumn
    )
    {
        using var entry = entries.GetEnumerator();
        long done = 0;
        foreach (var (next, start) in starts.Index())
        {
            for (; done < start.Number && next > 0 && entry.MoveNext(); done++)
            {
                var (place, value) = entry.Current;
                yield return byColumn ? ((int)place.Number, next - 1, value) : (next - 1, (int)place.Number, value);
            }

            if (done != start.Number)
            {
                throw new InvalidDataException("The parts of its sparse matrix do not fit together");
            }
        }
    }
}
