using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads a square Matrix Market file, by coordinates or as a dense array.</summary>
internal static class MatrixMarketReader
{
    public static RawGraph Read(InputFile file, ReadOptions options)
    {
        using var rows = new TextRows(file, options.GraphTable.Encoding, ' ');
        while (rows.Read() && rows.Count == 0)
        {
            // The banner is the first line with text.
        }

        string[] banner = [.. rows.Keep().Cells.Select(word => word.ToLowerInvariant())];
        if (
            banner is not [_, "matrix", "coordinate" or "array", var field, "general" or "symmetric"]
            || field is not ("real" or "double" or "integer" or "unsigned-integer" or "pattern")
        )
        {
            throw rows.Error(
                "it should start like \"%%MatrixMarket matrix coordinate real general\". "
                    + "Real, integer and pattern matrices are read, general or symmetric."
            );
        }

        bool dense = banner[2] == "array",
            symmetric = banner[4] == "symmetric";
        var graph = new RawGraph(file, GraphFormat.Mtx, "Matrix Market");
        graph.Direction = symmetric ? Direction.Mutual : Direction.Matrix;
        long size = rows.ReadData()
            ? rows.Size(0, "rows", Limits.Nodes)
            : throw rows.Error("the line with the sizes is missing. Check that the file is whole.");
        if (rows.Size(1, "columns", Limits.Nodes) is var columns && columns != size)
        {
            Notice otherwise = $", or use {Option.Format.Set(GraphFormat.Edges)} if this line is an edge already";
            throw rows.Error(
                $"the matrix has {Wording.Count(size, "row")} and {Wording.Count(columns, "column")}. Give a square "
                    + $"one{(dense ? null : otherwise)}."
            );
        }

        long expected = !dense ? rows.Size(2, "entries", Limits.Edges)
            : symmetric ? size * (size + 1) / 2
            : size * size,
            found = 0;
        int width = dense ? 1 : field == "pattern" ? 2 : 3;
        for (int row = 0, column = 0; rows.ReadData() && ++found <= expected;)
        {
            if (rows.Count != width)
            {
                throw rows.Error(
                    $"an entry has {Wording.Count(rows.Count, "field")}, not {Digits(width)}. "
                        + "Correct the line, or the banner."
                );
            }

            (row, column) = dense ? (row, column) : (rows.Vertex(0, size), rows.Vertex(1, size));
            graph.AddEntry((row, column, null), width == 2 ? "1" : rows[width - 1], rows.Line, options.IsUnweighted);
            (row, column) = row + 1 < size ? (row + 1, column) : (symmetric ? column + 1 : 0, column + 1);
        }

        if (found != expected)
        {
            throw rows.Error(
                $"it holds {(found > expected ? "more" : Digits(found))} entries, but declares "
                    + $"{Digits(expected)}. Check that the file is whole."
            );
        }

        graph.Number(1, size, 0, IdKind.RowNumbers);
        return graph;
    }
}
