using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>
/// Rows whose cells are parted by white space. A cell may be in quotes, or in braces as networkx writes it.
/// </summary>
internal sealed class SpacedRows(InputFile file, string? encoding) : Rows
{
    private readonly LineReader lines = new(file, encoding);
    private readonly List<Range> cells = [];

    public override bool Read()
    {
        if (!lines.Read())
        {
            return false;
        }

        Split(lines.Text);
        (Line, Count, Start) = (lines.Line, cells.Count, lines.Text.TrimStart() is [var first, ..] ? first : ' ');
        return true;
    }

    public InvalidInputException Error(Notice message) => lines.Error(message);

    public override void Dispose() => lines.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) => lines.Text[cells[column]];

    /// <summary>Finds the cells of a line. A <c>#</c> that stands alone starts a remark, which is left out.</summary>
    private void Split(ReadOnlySpan<char> line)
    {
        cells.Clear();
        for (int at = 0; at < line.Length; at++)
        {
            if (char.IsWhiteSpace(line[at]))
            {
                continue;
            }

            int start = at;
            int close = line[at] switch
            {
                '"' => line[(at + 1)..].IndexOf('"') + 1,
                '{' when line.TrimEnd()[^1] == '}' => line.TrimEnd().Length - 1 - at,
                _ => 0,
            };
            at += close;
            while (at < line.Length && !char.IsWhiteSpace(line[at]))
            {
                at++;
            }

            if (line[start..at] is "#" && cells.Count > 0)
            {
                return;
            }

            cells.Add(line[start..at] is ['"', .., '"'] ? (start + 1)..(at - 1) : start..at);
        }
    }
}
