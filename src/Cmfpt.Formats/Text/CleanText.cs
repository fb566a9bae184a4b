using System.Buffers;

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
        foreach (char c in text)
        {
            if (c == '\0')
            {
                throw file.Error(
                    "it is neither text nor a known binary format. Export it as CSV; of packed files, gzip and zip "
                        + "are read."
                );
            }

            if (c is not ('\uFEFF' or '\u200B' or '\u001A') && !(c == '\n' && afterReturn))
            {
                text[kept++] = c == '\r' ? '\n' : c;
            }

            afterReturn = c == '\r';
        }

        return kept;
    }
}
