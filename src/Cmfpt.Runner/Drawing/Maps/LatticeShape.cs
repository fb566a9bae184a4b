using System.Globalization;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>Recognises a square lattice whose nodes are numbered row by row, as cmfpt generate writes them.</summary>
internal static class LatticeShape
{
    /// <summary>The number of columns, if the graph is such a lattice, open or with opposite borders joined.</summary>
    public static int? Width(Graph graph, IReadOnlyList<string> ids)
    {
        if (graph.EdgeCount > 4L * ids.Count || Cells(ids) is not { } cells)
        {
            return null;
        }

        // The cell below the first is its neighbour, and its number is the width.
        return graph
            .Neighbours(Array.IndexOf(cells, 0))
            .ToArray()
            .Take(4)
            .Select(node => cells[node])
            .Order()
            .Where(width => width > 1 && cells.Length % width == 0 && Fits(graph, cells, width))
            .Select(width => (int?)width)
            .FirstOrDefault();
    }

    /// <summary>The cell of each node, if the ids are the whole numbers from 0, or from 1.</summary>
    public static int[]? Cells(IReadOnlyList<string> ids)
    {
        int[] cells = LargeArrays.Unset<int>(ids.Count);
        bool[] taken = new bool[ids.Count + 1];
        for (int node = 0; node < cells.Length; node++)
        {
            string id = ids[node];
            bool isNumber = int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
            if (!isNumber || number > cells.Length || taken[number] || (number == 0 && id != "0"))
            {
                return null;
            }

            (cells[node], taken[number]) = (number, true);
        }

        for (int node = 0; node < cells.Length && !taken[0]; node++)
        {
            cells[node]--;
        }

        return taken[0] && taken[^1] ? null : cells;
    }

    private static bool Fits(Graph graph, int[] cells, int width)
    {
        int height = cells.Length / width;
        long steps = 0;
        for (int node = 0; node < cells.Length; node++)
        {
            var (row, column) = Math.DivRem(cells[node], width);
            foreach (int other in graph.Neighbours(node))
            {
                var (otherRow, otherColumn) = Math.DivRem(cells[other], width);
                var (across, down) = (Math.Abs(column - otherColumn), Math.Abs(row - otherRow));
                if (across + down == 1)
                {
                    steps++;
                }
                else if ((across, down) != (width - 1, 0) && (across, down) != (0, height - 1))
                {
                    return false;
                }
            }
        }

        return steps == 2 * (((width - 1L) * height) + (width * (height - 1L)));
    }
}
