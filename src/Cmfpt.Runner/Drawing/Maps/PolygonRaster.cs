using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>The node that covers the centre of each pixel. It is found once, and then coloured for each map.</summary>
internal sealed class PolygonRaster(int width, int height)
{
    /// <summary>One more than the node, so that 0 is none.</summary>
    private readonly int[] cover = new int[width * height];
    private readonly List<(int Row, double X)> crossings = [];

    public int Width => width;

    public int Height => height;

    /// <summary>The node at a pixel, or −1.</summary>
    public int NodeAt(int x, int y) => cover[(y * width) + x] - 1;

    /// <summary>Fills between each odd crossing of a row and the next, which leaves the holes empty.</summary>
    public void Fill(int node, IEnumerable<ScreenPoint[]> rings)
    {
        crossings.Clear();
        foreach (ScreenPoint[] ring in rings)
        {
            for (int k = 1; k < ring.Length; k++)
            {
                (ScreenPoint top, ScreenPoint foot) =
                    ring[k - 1].Y < ring[k].Y ? (ring[k - 1], ring[k]) : (ring[k], ring[k - 1]);
                for (int row = FirstCentre(top.Y, height); row < FirstCentre(foot.Y, height); row++)
                {
                    crossings.Add((row, top.X + ((row + 0.5 - top.Y) / (foot.Y - top.Y) * (foot.X - top.X))));
                }
            }
        }

        crossings.Sort();
        for (int k = 1; k < crossings.Count; k += 2)
        {
            (int from, int to) = (FirstCentre(crossings[k - 1].X, width), FirstCentre(crossings[k].X, width));
            cover.AsSpan((crossings[k].Row * width) + from, Math.Max(0, to - from)).Fill(node + 1);
        }
    }

    /// <summary>The first pixel whose centre is at or past a coordinate.</summary>
    private static int FirstCentre(double at, int pixels) => (int)Math.Clamp(Math.Ceiling(at - 0.5), 0, pixels);
}
