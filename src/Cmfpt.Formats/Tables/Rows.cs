using System.Runtime.CompilerServices;

namespace Cmfpt.Formats;

/// <summary>
/// A row that is kept: its line (0 if it has none), its trimmed cells, and the character it starts with.
/// </summary>
internal sealed record Row(long Line, string[] Cells, char Start = ' ')
{
    public bool IsMarked => Start is '#' or '%';

    public bool IsQuoted => Start == '"';

    public int Filled => Cells.Count(cell => cell.Length > 0);

    public string this[int column] => (uint)column < Cells.Length ? Cells[column] : "";
}

/// <summary>A pass over every row of a table, with no notion yet of titles, headers or comments.</summary>
internal abstract class Rows : IDisposable
{
    public long Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>Whether the row starts with an unquoted <c>#</c> or <c>%</c>.</summary>
    public bool IsMarked => Start is '#' or '%';

    /// <summary>The first character of the row in a text file, spaces aside.</summary>
    public char Start { get; protected set; }

    public bool IsBlank => !HasTextFrom(0);

    /// <summary>The trimmed cell; empty past the end of the row.</summary>
    public virtual ReadOnlySpan<char> this[int column] => (uint)column < Count ? Cell(column).Trim() : [];

    public abstract bool Read();

    public abstract void Dispose();

    /// <summary>The trimmed cell with its key. Returning one from a virtual method would stall the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KeyedText Keyed(int column) => this is TextRows text ? text.Found(column) : this[column];

    /// <summary>The cell, if it is held as a number, which then need not be written and parsed.</summary>
    public virtual double? Stored(int column) => null;

    /// <summary>Gives the keys of a column in some of the next rows, if they are at hand, and says how many.</summary>
    public virtual int KeysAhead(int column, Span<long> keys) => 0;

    public bool HasTextFrom(int column)
    {
        while (column < Count && this[column].IsEmpty)
        {
            column++;
        }

        return column < Count;
    }

    public Row Keep() => new(Line, [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())], Start);

    protected abstract ReadOnlySpan<char> Cell(int column);
}

/// <summary>Rows that another parser has already split.</summary>
internal sealed class ListedRows(IEnumerable<Row> rows) : Rows
{
    private readonly IEnumerator<Row> cursor = rows.GetEnumerator();

    public override bool Read()
    {
        bool found = cursor.MoveNext();
        (Line, Count) = found ? (cursor.Current.Line, cursor.Current.Cells.Length) : (Line, 0);
        return found;
    }

    public override void Dispose() => cursor.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) => cursor.Current.Cells[column];
}
