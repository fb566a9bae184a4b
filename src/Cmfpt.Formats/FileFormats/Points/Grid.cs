namespace Cmfpt.Formats;

/// <summary>Points as the cells of a grid, most of which may be empty.</summary>
internal sealed class Grid
{
    private readonly double columnsAround;

    private Grid(GridAxis across, GridAxis up, Sites cells, bool inDegrees)
    {
        (Steps, Cells) = (Wording.Text($"steps of {across.Step:G6} and {up.Step:G6}"), cells);
        bool goesRound = inDegrees && across.Lines > 2 && Math.Abs((360 / across.Step) - across.Lines) < 0.25;
        columnsAround = goesRound ? across.Lines : double.PositiveInfinity;
    }

    /// <summary>Its steps, in words.</summary>
    public string Steps { get; }

    /// <summary>The cells that have points, whose places are their columns and rows.</summary>
    public Sites Cells { get; }

    /// <summary>Of the grids that fit, that on which most cells share a side; or null.</summary>
    public static Grid? Of(double[] x, double[] y, bool inDegrees, Func<int, ulong> lotOf)
    {
        x = inDegrees ? Unwrapped(x) : x;
        GridAxis[] rows = GridAxis.Fitting(y);
        Grid[] grids =
        [
            .. from across in GridAxis.Fitting(x)
            from up in rows
            let cells = new Sites(Array.ConvertAll(x, across.LineOf), Array.ConvertAll(y, up.LineOf), false, lotOf)
            select new Grid(across, up, cells, inDegrees),
        ];
        return grids is [var only] ? only : grids.MaxBy(grid => grid.Pairs(Contiguity.Rook).Count());
    }

    public IEnumerable<(int, int)> Pairs(Contiguity contiguity)
    {
        Place[] cells = Cells.Places;
        int reach = contiguity == Contiguity.Queen ? 1 : 0;
        for (int cell = 0, beside = 0; cell < cells.Length; cell++)
        {
            var (column, row, _) = cells[cell];
            if (cell + 1 < cells.Length && cells[cell + 1] == new Place(column, row + 1))
            {
                yield return (cell, cell + 1);
            }

            // The cells are sorted, so the search of the next column only moves on, until it goes round the globe.
            Place first = new((column + 1) % columnsAround, row - reach);
            beside = first.X == 0 && (cell == 0 || cells[cell - 1].X < column) ? 0 : beside;
            while (beside < cells.Length && PointTree.Precedes(cells[beside], first, 0))
            {
                beside++;
            }

            for (int at = beside; at < cells.Length && cells[at].X == first.X && cells[at].Y <= row + reach; at++)
            {
                yield return (cell, at);
            }
        }
    }

    /// <summary>Longitudes that run on across the date line, from the far side of their widest gap.</summary>
    private static double[] Unwrapped(double[] longitudes)
    {
        double[] sorted = [.. longitudes.Select(value => Eastward(value, 0)).Distinct().Order()];
        var (west, east) = sorted.Zip([.. sorted[1..], sorted[0] + 360]).MaxBy(gap => gap.Second - gap.First);
        return Array.ConvertAll(longitudes, value => Eastward(value, (west + east) / 2));

        static double Eastward(double value, double from) => value - (360 * Math.Floor((value - from) / 360));
    }
}
