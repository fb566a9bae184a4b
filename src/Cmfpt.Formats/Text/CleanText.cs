using System.Buffers;
using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>Text whose lines all end in LF, without byte-order marks, zero-width spaces or the DOS end mark.</summary>
internal sealed class CleanText(TextReader inner, InputFile file) : TextReader
{
    private static readonly SearchValues<char> Special = SearchValues.Create("\r\0\uFEFF\u200B\u001A");
    private bool afterReturn;

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) == 0 ? -1 : one[0];
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int kept = 0;
        while (kept < buffer.Length && inner.Read(buffer[kept..]) is > 0 and int count)
        {
            kept += Clean(buffer.Slice(kept, count));
        }

        return kept;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }

    private int Clean(Span<char> text)
    {
        if (!afterReturn && !text.ContainsAny(Special))
        {
            return text.Length;
        }

        int kept = 0;
        bool wasReturn = afterReturn;
        foreach (char c in text)
        {
            if (c is > '\u001A' and < '\u200B')
            {
                text[kept++] = c;
            }
            else if (c == '\0')
            {
                throw NotText();
            }
            else if (c is not ('\uFEFF' or '\u200B' or '\u001A') && !(c == '\n' && wasReturn))
            {
                text[kept++] = c == '\r' ? '\n' : c;
            }

            wasReturn = c == '\r';
        }

        afterReturn = wasReturn;
        return kept;
    }

    private InvalidInputException NotText() =>
        file.Error(
            "it is neither text nor a known binary format. Export it as CSV; of packed files, gzip and zip are read."
        );
}
