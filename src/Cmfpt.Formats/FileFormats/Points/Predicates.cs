namespace Cmfpt.Formats;

/// <summary>
/// The two tests of a triangulation, with exact signs. Plain arithmetic decides where its error bound allows. Otherwise
/// the determinant is summed without rounding, as doubles that do not overlap (Shewchuk 1997).
/// </summary>
internal sealed class Predicates(double[] x, double[] y)
{
    private const double TurnError = 4e-16,
        CircleError = 1.2e-15;

    private readonly Sum[] across = [new(2), new(2), new(2)],
        up = [new(2), new(2), new(2)];
    private readonly Sum lift = new(16),
        cross = new(16),
        total = new(3 * 2 * 16 * 16);

    /// <summary>Whether a, b and c turn strictly anticlockwise.</summary>
    public bool TurnsLeft(int a, int b, int c)
    {
        double left = (x[a] - x[c]) * (y[b] - y[c]),
            right = (y[a] - y[c]) * (x[b] - x[c]),
            error = TurnError * (Math.Abs(left) + Math.Abs(right));
        if (Math.Abs(left - right) >= error)
        {
            return left > right;
        }

        Subtract([a, b], c);
        return Cross(0, 1).IsPositive;
    }

    /// <summary>Whether d is strictly inside the circle through a, b and c, which turn anticlockwise.</summary>
    public bool InCircle(int a, int b, int c, int d)
    {
        if (d == a || d == b || d == c)
        {
            return false;
        }

        var (ax, ay, bx, by, cx, cy) = (x[a] - x[d], y[a] - y[d], x[b] - x[d], y[b] - y[d], x[c] - x[d], y[c] - y[d]);
        var (aa, bb, cc) = ((ax * ax) + (ay * ay), (bx * bx) + (by * by), (cx * cx) + (cy * cy));
        double value = (aa * ((bx * cy) - (cx * by))) + (bb * ((cx * ay) - (ax * cy))) + (cc * ((ax * by) - (bx * ay)));
        double size =
            (aa * (Math.Abs(bx * cy) + Math.Abs(cx * by)))
            + (bb * (Math.Abs(cx * ay) + Math.Abs(ax * cy)))
            + (cc * (Math.Abs(ax * by) + Math.Abs(bx * ay)));
        if (Math.Abs(value) >= CircleError * size)
        {
            return value > 0;
        }

        Subtract([a, b, c], d);
        total.Clear();
        for (int row = 0; row < 3; row++)
        {
            lift.Clear().AddProduct(across[row], across[row], 1).AddProduct(up[row], up[row], 1);
            total.AddProduct(lift, Cross((row + 1) % 3, (row + 2) % 3), 1);
        }

        return total.IsPositive;
    }

    private void Subtract(ReadOnlySpan<int> points, int origin)
    {
        for (int row = 0; row < points.Length; row++)
        {
            across[row].Clear().Add(x[points[row]]).Add(-x[origin]);
            up[row].Clear().Add(y[points[row]]).Add(-y[origin]);
        }
    }

    private Sum Cross(int one, int other) =>
        cross.Clear().AddProduct(across[one], up[other], 1).AddProduct(across[other], up[one], -1);

    /// <summary>An exact sum, as its parts from the smallest up. The last has the sign of the whole.</summary>
    private sealed class Sum(int capacity)
    {
        private readonly double[] parts = new double[capacity];
        private int count;

        public bool IsPositive => count > 0 && parts[count - 1] > 0;

        public Sum Clear()
        {
            count = 0;
            return this;
        }

        public Sum Add(double value)
        {
            if (value == 0)
            {
                return this;
            }

            int kept = 0;
            foreach (double part in parts.AsSpan(0, count))
            {
                double sum = value + part,
                    taken = sum - value,
                    lost = value - (sum - taken) + (part - taken);
                (parts[kept], value) = (lost, sum);
                kept += lost == 0 ? 0 : 1;
            }

            parts[kept] = value;
            count = kept + (value == 0 ? 0 : 1);
            return this;
        }

        public Sum AddProduct(Sum one, Sum other, double sign)
        {
            foreach (double a in one.parts.AsSpan(0, one.count))
            {
                foreach (double b in other.parts.AsSpan(0, other.count))
                {
                    Add(sign * Math.FusedMultiplyAdd(a, b, -(a * b))).Add(sign * (a * b));
                }
            }

            return this;
        }
    }
}
