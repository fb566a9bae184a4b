using System.Net;
using System.Text;

namespace Cmfpt.Formats;

/// <summary>The nested lists of keys and values that make up a GML file.</summary>
internal sealed class GmlTokens(InputFile file, TextReader text)
{
    private readonly char[] buffer = new char[1 << 14];
    private readonly StringBuilder token = new();
    private int next,
        end,
        depth;

    public long Line { get; private set; } = 1;

    /// <summary>
    /// The pairs of the current list. A null value opens a list: call this again to read it, or go on to skip it.
    /// </summary>
    public IEnumerable<(string Key, string? Value)> Pairs()
    {
        for (int level = depth; ;)
        {
            var (kind, key) = Next();
            if (kind is Kind.End or Kind.Close)
            {
                depth =
                    kind == Kind.End == (depth == 0)
                        ? depth - 1
                        : throw Error(kind == Kind.End ? "the file ends inside a list" : "a ] closes no list");
                if (depth < level)
                {
                    yield break;
                }

                continue;
            }

            var (valueKind, value) =
                kind == Kind.Word && (char.IsLetter(key[0]) || key[0] == '_')
                    ? Next()
                    : throw Error($"{Phrases.Quote(key)} stands where a key should");
            if (valueKind is Kind.End or Kind.Close)
            {
                throw Error($"{Phrases.Quote(key)} has no value");
            }

            bool isOwn = depth == level;
            if (valueKind == Kind.Open && ++depth > Limits.Depth)
            {
                throw Error(Wording.Text($"lists are nested deeper than {Limits.Depth} levels, the limit"));
            }

            if (isOwn)
            {
                yield return (key, valueKind == Kind.Open ? null : value);
            }
        }
    }

    private Solvers.InvalidInputException Error(string problem) =>
        file.Error($"{problem}. Export the GML file again, or name another format with {Option.Format}.", Line);

    private (Kind Kind, string Text) Next()
    {
        for (
            bool inComment = false;
            Peek() is >= 0 and int c && (inComment || c == '#' || char.IsWhiteSpace((char)c));
            Take()
        )
        {
            inComment = c != '\n' && (inComment || c == '#');
        }

        token.Clear();
        switch (Peek())
        {
            case < 0:
                return (Kind.End, "");
            case '[' or ']':
                return Take() == '[' ? (Kind.Open, "[") : (Kind.Close, "]");
            case '"':
                long start = Line;
                Take();
                while (Peek() is not ('"' or < 0) && token.Length < Limits.LineLength)
                {
                    token.Append(Take());
                }

                return Peek() == '"' && Take() == '"'
                    ? (Kind.Text, WebUtility.HtmlDecode(token.ToString()))
                    : throw file.Error(
                        "a quote opens here and is not closed. Close it, or export the file again.",
                        start
                    );
            default:
                while (Peek() is >= 0 and not ('[' or ']' or '"') and int c && !char.IsWhiteSpace((char)c))
                {
                    token.Append(token.Length < Limits.LineLength ? Take() : throw LineReader.TooLong(file, Line));
                }

                // NumPy 2 makes networkx write 0.5 as NP.FLOAT64(0.5).
                string word = token.ToString();
                bool isWrapped = word.StartsWith("np.", StringComparison.OrdinalIgnoreCase) && word.EndsWith(')');
                return (Kind.Word, isWrapped ? word[(word.IndexOf('(') + 1)..^1] : word);
        }
    }

    private int Peek()
    {
        if (next == end)
        {
            (next, end) = (0, text.Read(buffer));
        }

        return next < end ? buffer[next] : -1;
    }

    private char Take()
    {
        Line += buffer[next] == '\n' ? 1 : 0;
        return buffer[next++];
    }

    private enum Kind
    {
        End,
        Open,
        Close,
        Word,
        Text,
    }
}
