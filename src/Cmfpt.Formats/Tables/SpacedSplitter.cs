namespace Cmfpt.Formats;

/// <summary>
/// Splits rows whose cells are parted by white space. A cell may be in quotes, or in braces as networkx writes it.
/// </summary>
internal sealed class SpacedSplitter : RowSplitter
{
    public override bool EndsWithLine(ReadOnlySpan<char> last) => last is [.., not '\n'];

    public override int Split(RowBlock block, int end, bool isAll)
    {
        for (int at = 0, length; at < end; at += length + 1)
        {
            length = block.Text.AsSpan(at..end).IndexOf('\n');
            ReadOnlySpan<char> line = block.Text.AsSpan(at, length);
            SplitLine(block, line, at);
            block.AddRow(NextLine++, line.TrimStart() is [var first, ..] ? first : ' ');
        }

        return end;
    }

    /// <summary>Finds the cells of a line. A <c>#</c> that stands alone starts a remark, which is left out.</summary>
    private static void SplitLine(RowBlock block, ReadOnlySpan<char> line, int offset)
    {
        for (int at = 0; at < line.Length; at++)
        {
            int start = at;
            at = KeyedText.ReadDigits(line, start, out long key);
            if (key >= 0 && (at == line.Length || char.IsWhiteSpace(line[at])))
            {
                block.AddCell(new(offset + start, at - start, key));
                continue;
            }

            if (char.IsWhiteSpace(line[start]))
            {
                continue;
            }

            at += line[start] switch
            {
                '"' => line[(at + 1)..].IndexOf('"') + 1,
                '{' when line.TrimEnd()[^1] == '}' => line.TrimEnd().Length - 1 - at,
                _ => 0,
            };
            while (at < line.Length && !char.IsWhiteSpace(line[at]))
            {
                at++;
            }

            if (line[start..at] is "#" && !block.OpenCells.IsEmpty)
            {
                return;
            }

            block.AddCell(block.Trimmed(line[start..at] is ['"', .. var inside, '"'] ? inside : line[start..at]));
        }
    }
}
