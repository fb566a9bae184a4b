namespace Cmfpt.Formats;

/// <summary>Splits the text of one file into rows and cells, block after block.</summary>
internal abstract class RowSplitter
{
    /// <summary>The line on which the next row starts, from 1.</summary>
    public long NextLine { get; protected set; } = 1;

    /// <summary>Whether a line end is put after the last of the text.</summary>
    public abstract bool EndsWithLine(ReadOnlySpan<char> last);

    /// <summary>Adds the rows of a block's text.</summary>
    /// <param name="block">The block.</param>
    /// <param name="end">Where its last whole line ends.</param>
    /// <param name="isAll">Whether the file ends there.</param>
    /// <returns>Where the text starts that is in no row yet.</returns>
    public abstract int Split(RowBlock block, int end, bool isAll);
}
