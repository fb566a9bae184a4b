using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>
/// The rows of a text file, which is unpacked, decoded and split a block at a time. If the file may have two threads,
/// one does that while the other takes the rows. Both the blocks and the order of the rows are the same either way.
/// </summary>
/// <param name="file">The file.</param>
/// <param name="encoding">Its encoding, if one is named.</param>
/// <param name="separator">What parts the cells. A space stands for any white space.</param>
internal sealed class TextRows(InputFile file, string? encoding, char separator) : Rows
{
    // Most passes only look at the first rows. They, and small files, get short blocks and no thread.
    private const int ShortBlocks = 4;

    private readonly TextReader text = file.OpenText(encoding);
    private readonly RowSplitter splitter =
        separator == ' ' ? new SpacedSplitter() : new DelimitedSplitter(file, separator);
    private RowBlock block = new();
    private ReadAhead? ahead;
    private int blocksTaken,
        nextRow,
        firstCell;

    // These belong to the thread that fills.
    private ReadOnlyMemory<char> rest;
    private int blocksFilled;

    /// <summary>The characters of one read, and of a short block. A long one has 8 times as many.</summary>
    public int ReadLength { get; init; } = 1 << 15;

    public override ReadOnlySpan<char> this[int column] => Found(column).Text;

    public override bool Read()
    {
        while (nextRow == block.RowCount)
        {
            if (!NextBlock())
            {
                return false;
            }
        }

        (Line, firstCell, Count, Start) = block.Rows[nextRow++];
        return true;
    }

    /// <summary>A cell with the key that was found when it was split off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KeyedText Found(int column)
    {
        if ((uint)column >= Count)
        {
            return KeyedText.Empty;
        }

        var (start, length, key) = block.Cells[firstCell + column];
        return new(block.Text.AsSpan(start, length), key);
    }

    public override int KeysAhead(int column, Span<long> keys)
    {
        int count = 0;
        foreach (var row in block.Rows.AsSpan(nextRow, Math.Min(keys.Length, block.RowCount - nextRow)))
        {
            if (column < row.Count)
            {
                keys[count++] = block.Cells[row.FirstCell + column].Key;
            }
        }

        return count;
    }

    public InvalidInputException Error(Notice message) => file.Error(message, Line);

    public override void Dispose()
    {
        ahead?.Dispose();
        ahead = null;
        text.Dispose();
    }

    protected override ReadOnlySpan<char> Cell(int column) => this[column];

    private bool NextBlock()
    {
        block.Failure?.Throw();
        if (block.IsLast)
        {
            return false;
        }

        if (blocksTaken++ >= ShortBlocks && file.Threads > 1)
        {
            block = (ahead ??= new(Fill)).Next();
        }
        else
        {
            Fill(block);
        }

        (nextRow, Count) = (0, 0);
        return true;
    }

    /// <summary>Fills a block with what the last one left over, and the text that follows.</summary>
    private void Fill(RowBlock next)
    {
        next.Clear();
        try
        {
            int wanted = Math.Max(2 * rest.Length, blocksFilled++ < ShortBlocks ? ReadLength : 8 * ReadLength);
            wanted = rest.Length < Limits.LineLength
                ? Math.Min(wanted, Limits.LineLength)
                : throw LineReader.TooLong(file, splitter.NextLine);
            next.Text = next.Text.Length > wanted ? next.Text : new char[wanted + 1];
            rest.CopyTo(next.Text);
            int end = ReadText(next, rest.Length, wanted);
            bool hasEnded = end < wanted && next.Failure is null;
            if (hasEnded && splitter.EndsWithLine(next.Text.AsSpan(0, end)))
            {
                next.Text[end++] = '\n';
            }

            int lines = next.Text.AsSpan(0, end).LastIndexOf('\n') + 1;
            rest = next.Text.AsMemory(splitter.Split(next, lines, hasEnded)..end);
            next.IsLast = hasEnded || next.Failure is not null;
        }
        catch (Exception error)
        {
            (next.Failure, next.IsLast) = (ExceptionDispatchInfo.Capture(error), true);
        }
    }

    /// <summary>Reads in steps, so that damage far down the block does not hide the rows above it.</summary>
    private int ReadText(RowBlock next, int end, int wanted)
    {
        try
        {
            for (int count = 1; count > 0 && end < wanted; end += count)
            {
                count = text.Read(next.Text.AsSpan(end, Math.Min(ReadLength, wanted - end)));
            }
        }
        catch (InvalidInputException error)
        {
            next.Failure = ExceptionDispatchInfo.Capture(error);
        }

        return end;
    }
}
