using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>What the line-based graph formats share: comments, declared sizes and vertex numbers.</summary>
internal static class NumberedRows
{
    /// <summary>Moves to the next line that is neither blank nor a comment.</summary>
    public static bool ReadData(this Rows rows)
    {
        while (rows.Read())
        {
            if (!rows.IsBlank && !rows.IsMarked)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A size from a header. Nothing is allocated on its word.</summary>
    public static long Size(this TextRows rows, int column, string things, long limit) =>
        !Numbers.IsWhole(rows[column])
            ? throw rows.Error(
                $"the number of {things} should stand here, not {Quote(rows[column])}. Correct the line."
            )
        : Numbers.TryWhole(rows[column], out long size) && size <= limit ? size
        : throw rows.Error(
            $"it declares {Short(rows[column])} {things}, where the limit is {limit:N0}. Correct the line."
        );

    /// <summary>Adds the entry of a matrix that a cell spells.</summary>
    public static void AddEntry(
        this RawGraph graph,
        (int Row, int Column, bool? IsDirected) at,
        ReadOnlySpan<char> cell,
        long line,
        bool isUnweighted
    )
    {
        double value = Cells.Word(cell) ?? EdgeBuffer.ParseWeight(graph.File, line, cell, isUnweighted);
        if (!graph.Edges.TryAddEntry(at.Row, at.Column, value, isUnweighted, at.IsDirected))
        {
            throw EdgeBuffer.BadWeight(graph.File, line, cell);
        }
    }

    /// <summary>A vertex number from 1, as a node from 0.</summary>
    public static int Vertex(this TextRows rows, int column, long count) =>
        Numbers.TryWhole(rows[column], out long number) && number >= 1 && number <= count
            ? (int)number - 1
            : throw rows.Error(
                $"a vertex number from 1 to {Digits(count)} should stand here, not "
                    + $"{Quote(rows[column])}. Correct the line."
            );
}
