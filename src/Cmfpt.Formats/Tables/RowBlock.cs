using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Cmfpt.Formats;

/// <summary>A stretch of a text file, split into whole rows of trimmed cells.</summary>
internal sealed class RowBlock
{
    private CellPlace[] cells = new CellPlace[256];
    private RowPlace[] rows = new RowPlace[128];

    public char[] Text { get; set; } = [];

    public int CellCount { get; private set; }

    public int RowCount { get; private set; }

    public CellPlace[] Cells => cells;

    public RowPlace[] Rows => rows;

    /// <summary>The cells that were added since the last row.</summary>
    public Span<CellPlace> OpenCells => cells.AsSpan(FirstOpen, CellCount - FirstOpen);

    /// <summary>Whether no block follows.</summary>
    public bool IsLast { get; set; }

    /// <summary>What went wrong after the last of its rows. An error in those rows thus comes first.</summary>
    public ExceptionDispatchInfo? Failure { get; set; }

    private int FirstOpen { get; set; }

    public void Clear() => (CellCount, RowCount, FirstOpen) = (0, 0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddCell(CellPlace cell)
    {
        if (CellCount == cells.Length)
        {
            Array.Resize(ref cells, 2 * CellCount);
        }

        cells[CellCount++] = cell;
    }

    /// <summary>Makes a row of the <see cref="OpenCells"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(long line, char start)
    {
        if (RowCount == rows.Length)
        {
            Array.Resize(ref rows, 2 * RowCount);
        }

        rows[RowCount++] = new(line, FirstOpen, CellCount - FirstOpen, start);
        FirstOpen = CellCount;
    }

    /// <summary>The place of a part of <see cref="Text"/>, without the white space around it.</summary>
    public CellPlace Trimmed(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        _ = Text.AsSpan().Overlaps(cell, out int start);
        return new(start, cell.Length, KeyedText.KeyOf(cell));
    }

    public readonly record struct CellPlace(int Start, int Length, long Key);

    public readonly record struct RowPlace(long Line, int FirstCell, int Count, char Start);
}
