using Sylvan.Data.Csv;

namespace Cmfpt.Formats;

/// <summary>The rows of a CSV file with any separator, split by Sylvan.Data.Csv.</summary>
internal sealed class DelimitedRows(InputFile file, string? encoding, char separator) : Rows
{
    private readonly TextReader text = file.OpenText(encoding);
    private CsvDataReader? csv;
    private long nextLine = 1;
    private bool hasQuotes;

    public override bool Read()
    {
        try
        {
            csv ??= CsvDataReader.Create(
                new Framed(text),
                new CsvDataReaderOptions
                {
                    Delimiter = separator,
                    CsvStyle = CsvStyle.Lax,
                    Comment = '\0',
                    BufferSize = 1 << 15,
                    MaxBufferSize = Limits.LineLength,
                }
            );
            if (!csv.Read())
            {
                return false;
            }
        }
        catch (CsvRecordTooLargeException)
        {
            throw LineReader.TooLong(file, nextLine);
        }

        ReadOnlySpan<char> record = csv.GetRawRecordSpan();
        (Line, Count, Start) = (nextLine++, csv.RowFieldCount, record.TrimStart(' ') is [var first, ..] ? first : ' ');
        hasQuotes = record.Contains('"');
        if (hasQuotes && record.Count('\n') is > 1 and int lines)
        {
            CheckQuotes(record);
            nextLine += lines - 1;
        }

        return true;
    }

    public override void Dispose()
    {
        csv?.Dispose();
        text.Dispose();
    }

    protected override ReadOnlySpan<char> Cell(int column)
    {
        // The parser undoes doubled quotes in a buffer that the next such cell overwrites.
        ReadOnlySpan<char> cell = csv!.GetFieldSpan(column);
        cell = hasQuotes && cell.Contains('"') ? cell.ToString() : cell;

        // Quotes after a space are left in place by the parser. Excel writes ="007" to keep leading zeros.
        return cell is [' ' or '=', ..] && cell[1..].Trim() is ['"', .. var inside, '"'] && !inside.Contains('"')
            ? inside
            : FormulaGuard.Remove(cell);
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
                Line
            );
        }
    }

    /// <summary>Puts a line before the text, which the parser takes as its header, and a line end after it.</summary>
    private sealed class Framed(TextReader text) : TextReader
    {
        private bool started,
            ended;

        public override int Read(char[] buffer, int index, int count)
        {
            int length = 0;
            if (!started)
            {
                (buffer[index], buffer[index + 1], length, started) = ('-', '\n', 2, true);
            }

            length += text.Read(buffer, index + length, count - length);
            if (length < count && !ended)
            {
                (buffer[index + length++], ended) = ('\n', true);
            }

            return length;
        }
    }
}
