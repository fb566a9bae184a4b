using System.Globalization;
using System.Text;

namespace Cmfpt.Formats;

/// <summary>Finds the encoding of a text file.</summary>
internal static class Decoding
{
    /// <summary>A byte-order mark wins, then the name given; else UTF-8, with stray bytes read as Windows-1252.</summary>
    public static Encoding Detect(InputFile file, string? name) =>
        file.Head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            not [0xEF, 0xBB, 0xBF, ..] when name is not null => Require(file, name),
            _ => Lenient(file),
        };

    public static Encoding Require(InputFile file, string name) =>
        Named(name)
        ?? throw file.Error(
            $"there is no encoding called {Phrases.Quote(name)}. Set {Option.Encoding} to one such as utf-8 or "
                + $"windows-1250."
        );

    public static Encoding Lenient(InputFile file)
    {
        var encoding = (Encoding)Encoding.UTF8.Clone();
        encoding.DecoderFallback = new Windows1252Fallback(file);
        return encoding;
    }

    /// <summary>The encoding with this name or code page number, or null.</summary>
    public static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return int.TryParse(number, CultureInfo.InvariantCulture, out int page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private sealed class Windows1252Fallback(InputFile file) : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(file);

        private sealed class Buffer(InputFile file) : DecoderFallbackBuffer
        {
            private string text = "";
            private int next;

            public override int Remaining => text.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                // The head may end inside a character, which says nothing about the file.
                if (!file.Head.EndsWith(bytesUnknown))
                {
                    file.EncodingGuessed = true;
                }

                (text, next) = (CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

            public override bool MovePrevious()
            {
                bool moved = next > 0;
                next -= moved ? 1 : 0;
                return moved;
            }
        }
    }
}
