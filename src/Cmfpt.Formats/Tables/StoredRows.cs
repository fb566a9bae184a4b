using System.Runtime.InteropServices;

namespace Cmfpt.Formats;

/// <summary>Rows of one width, held as their characters end to end, which take less room than strings.</summary>
internal sealed class StoredRows(int[] columns)
{
    private readonly List<char> text = [];
    private readonly List<int> ends = [0];
    private readonly List<long> lines = [];

    public int Count => lines.Count;

    public ReadOnlySpan<char> this[int row, int column] => Cell((row * columns.Length) + column);

    public long LineOf(int row) => lines[row];

    /// <summary>Keeps the cells of the current row that are in its columns.</summary>
    public void Add(TableCursor rows)
    {
        lines.Add(rows.Line);
        foreach (int column in columns)
        {
            text.AddRange(rows.Peek(column));
            ends.Add(text.Count);
        }
    }

    private ReadOnlySpan<char> Cell(int index) => CollectionsMarshal.AsSpan(text)[ends[index]..ends[index + 1]];
}
