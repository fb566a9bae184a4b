using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>
/// A lattice with its first row at the top: squares where they are large enough to see, else a picture.
/// </summary>
internal sealed class LatticeMap : NodeMap
{
    private const int MostPixels = 860,
        LongestShape = 20;
    private const double LeastSquare = 4.25;
    private readonly int columns,
        rows;
    private readonly int[] nodeOfCell;

    /// <param name="width">The number of columns.</param>
    /// <param name="cells">The cell of each node, counted row by row.</param>
    public LatticeMap(int width, int[] cells)
    {
        (columns, rows, nodeOfCell) = (width, cells.Length / width, LargeArrays.Unset<int>(cells.Length));
        for (int node = 0; node < cells.Length; node++)
        {
            nodeOfCell[cells[node]] = node;
        }

        // A long strip is drawn thicker than it is, or it would not show.
        Size = Fit(Math.Max(columns, (double)rows / LongestShape), Math.Max(rows, (double)columns / LongestShape));
    }

    public override void Draw(SvgCanvas canvas, OxyRect box, Func<int, OxyColor> colourOfNode)
    {
        double side = box.Width / columns;
        if (side >= LeastSquare && Math.Abs((side * rows) - box.Height) < 0.01)
        {
            canvas.Shapes(
                box,
                side,
                Enumerable
                    .Range(0, nodeOfCell.Length)
                    .GroupBy(
                        cell => colourOfNode(nodeOfCell[cell]),
                        cell => $"M{cell % columns} {cell / columns}h1v1h-1z"
                    )
                    .Select(squares => (string.Concat(squares), squares.Key))
            );
            return;
        }

        (int wide, int tall) = (Pixels(columns, box.Width), Pixels(rows, box.Height));
        int[] across = Nearest(wide, columns),
            down = Nearest(tall, rows);
        canvas.Picture(box, Png.Encode(wide, tall, NodeAt, nodeOfCell.Length, colourOfNode));

        int NodeAt(int x, int y) => nodeOfCell[(down[y] * columns) + across[x]];

        static int[] Nearest(int pixels, int cells) =>
            [.. Enumerable.Range(0, pixels).Select(pixel => (int)((long)pixel * cells / pixels))];
    }

    /// <summary>
    /// A whole number of pixels to each cell, and enough that a viewer's smoothing does not blur them.
    /// </summary>
    private static int Pixels(int cells, double length) =>
        cells > MostPixels ? MostPixels : cells * Math.Max(1, (int)(2 * length / cells));
}
