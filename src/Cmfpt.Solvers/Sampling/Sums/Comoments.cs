namespace Cmfpt.Solvers;

/// <summary>The means and centred sums of products of some pairs (a, b).</summary>
internal readonly record struct Comoments(
    double Count,
    double MeanA,
    double MeanB,
    double SumAA,
    double SumAB,
    double SumBB
)
{
    /// <summary>The moments of both sets together (Chan, Golub and LeVeque).</summary>
    public static Comoments operator +(Comoments left, Comoments right)
    {
        if (left.Count == 0 || right.Count == 0)
        {
            return left.Count == 0 ? right : left;
        }

        double count = left.Count + right.Count,
            share = right.Count / count,
            weight = left.Count * share;
        double a = right.MeanA - left.MeanA,
            b = right.MeanB - left.MeanB;
        return new(
            count,
            left.MeanA + (a * share),
            left.MeanB + (b * share),
            left.SumAA + right.SumAA + (a * a * weight),
            left.SumAB + right.SumAB + (a * b * weight),
            left.SumBB + right.SumBB + (b * b * weight)
        );
    }

    /// <summary>The moments of the pairs whose a is finite.</summary>
    public static Comoments Of(ReadOnlySpan<(double A, double B)> pairs)
    {
        double count = 0,
            meanA = 0,
            meanB = 0,
            aa = 0,
            ab = 0,
            bb = 0;
        foreach (var (a, b) in pairs)
        {
            (count, meanA, meanB) = double.IsFinite(a) ? (count + 1, meanA + a, meanB + b) : (count, meanA, meanB);
        }

        (meanA, meanB) = (meanA / count, meanB / count);
        foreach (var (a, b) in pairs)
        {
            var (x, y) = double.IsFinite(a) ? (a - meanA, b - meanB) : (0, 0);
            (aa, ab, bb) = (aa + (x * x), ab + (x * y), bb + (y * y));
        }

        return count == 0 ? default : new(count, meanA, meanB, aa, ab, bb);
    }
}
