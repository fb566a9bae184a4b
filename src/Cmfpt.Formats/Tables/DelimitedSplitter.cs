namespace Cmfpt.Formats;

/// <summary>
/// Splits a CSV file with any separator. A quote counts only at the start of a cell, and what follows the closing one
/// is part of the cell.
/// </summary>
internal sealed class DelimitedSplitter(InputFile file, char separator) : RowSplitter
{
    private const long Unfinished = -1;

    public override bool EndsWithLine(ReadOnlySpan<char> last) => true;

    public override int Split(RowBlock block, int end, bool isAll)
    {
        ReadOnlySpan<char> text = block.Text.AsSpan(0, end);
        for (int at = 0; at < text.Length;)
        {
            // Cells of digits alone are done as they are scanned. The others wait until the row is known to be whole.
            int first = at;
            var (allDigits, hasQuotes) = (true, false);
            do
            {
                int start = at;
                at = KeyedText.ReadDigits(text, start, out long key);
                if (key < 0 || (text[at] != separator && text[at] != '\n'))
                {
                    (key, allDigits) = (Unfinished, false);
                    hasQuotes |= text[start] == '"';
                    at = text[start] == '"' ? AfterQuotes(text, start) : at;
                    if (at < 0 && !isAll)
                    {
                        return first;
                    }

                    at = at < 0 ? text.Length - 1 : at + text[at..].IndexOfAny(separator, '\n');
                }

                block.AddCell(new(start, at - start, key));
            } while (text[at++] != '\n');

            if (allDigits)
            {
                block.AddRow(NextLine++, text[first]);
            }
            else
            {
                FinishRow(block, text[first..at], hasQuotes);
            }
        }

        return end;
    }

    /// <summary>The place after the quote that closes the one at the start; −1 if there is none.</summary>
    private static int AfterQuotes(ReadOnlySpan<char> text, int start)
    {
        for (int at = start + 1; text[at..].IndexOf('"') is >= 0 and int next; at++)
        {
            at += next + 1;
            if (text[at] != '"')
            {
                return at;
            }
        }

        return -1;
    }

    /// <summary>Takes the quotes off a cell that starts with one, and undoes doubled ones, in place.</summary>
    private static Span<char> Unquoted(Span<char> cell)
    {
        if (cell is [_, .. var inside, '"'] && !inside.Contains('"'))
        {
            return inside;
        }

        int length = 0;
        bool quoted = true;
        for (int at = 1; at < cell.Length; at++)
        {
            if (quoted && cell[at] == '"' && cell[++at..] is not ['"', ..])
            {
                quoted = false;
            }

            if (at < cell.Length)
            {
                cell[length++] = cell[at];
            }
        }

        return cell[..length];
    }

    private void FinishRow(RowBlock block, ReadOnlySpan<char> record, bool hasQuotes)
    {
        char start = record.TrimStart(' ')[0];
        int lines = hasQuotes ? record.Count('\n') : 1;
        if (lines > 1)
        {
            CheckQuotes(record);
        }

        foreach (ref RowBlock.CellPlace place in block.OpenCells)
        {
            if (place.Key == Unfinished)
            {
                Span<char> cell = block.Text.AsSpan(place.Start, place.Length);
                cell = cell is ['"', ..] ? Unquoted(cell) : cell;

                // Quotes may follow a space. Excel writes ="007" to keep leading zeros.
                place = block.Trimmed(
                    cell is [' ' or '=', ..] && cell[1..].Trim() is ['"', .. var inside, '"'] && !inside.Contains('"')
                        ? inside
                        : FormulaGuard.Remove(cell)
                );
            }
        }

        block.AddRow(NextLine, start);
        NextLine += lines;
    }

    // A stray opening quote would swallow the rows up to the next quote, or all of them.
    private void CheckQuotes(ReadOnlySpan<char> record)
    {
        bool quoted = false,
            atStart = true;
        for (int at = 0; at < record.Length; at++)
        {
            if (record[at] == '"' && quoted && record[(at + 1)..] is ['"', ..])
            {
                at++;
            }
            else if (record[at] == '"' && (quoted || atStart))
            {
                if (quoted && record[(at + 1)..].TrimStart(' ') is [var next, ..] && next != separator && next != '\n')
                {
                    break;
                }

                quoted = !quoted;
            }

            atStart = !quoted && record[at] == separator;
        }

        if (quoted)
        {
            throw file.Error(
                "a quote opens here and is not closed. Close it, or double a quote that is part of the text.",
                NextLine
            );
        }
    }
}
