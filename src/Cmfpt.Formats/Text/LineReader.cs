using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>The lines of a text file, with their numbers and without a string for each.</summary>
internal sealed class LineReader(InputFile file, string? encoding) : IDisposable
{
    private readonly TextReader text = file.OpenText(encoding);
    private char[] buffer = new char[1 << 15];
    private int start,
        length,
        next,
        end;

    /// <summary>The number of the current line, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>The current line, valid until the next is read.</summary>
    public ReadOnlySpan<char> Text => buffer.AsSpan(start, length);

    public static InvalidInputException TooLong(InputFile file, long line) =>
        file.Error(
            $"a row is longer than {Limits.LineLength:N0} characters, the limit. Look for a quote that is never "
                + $"closed, or name the format with {Option.Format}.",
            line
        );

    public bool Read()
    {
        while (true)
        {
            int found = buffer.AsSpan(next..end).IndexOf('\n');
            if (found >= 0)
            {
                (start, length, next) = (next, found, next + found + 1);
                Line++;
                return true;
            }

            if (!Fill())
            {
                if (next == end)
                {
                    return false;
                }

                buffer[end++] = '\n';
            }
        }
    }

    public InvalidInputException Error(Notice message) => file.Error(message, Line);

    public void Dispose() => text.Dispose();

    private bool Fill()
    {
        buffer.AsSpan(next..end).CopyTo(buffer);
        (next, end) = (0, end - next);
        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, end < Limits.LineLength ? 2 * end : throw TooLong(file, Line + 1));
        }

        int count = text.Read(buffer.AsSpan(end));
        end += count;
        return count > 0;
    }
}
