using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>The number and mean of some values, and the sum of their squared distances from it.</summary>
internal readonly record struct Moments(double Count, double Mean, double Squares)
{
    /// <summary>Both sets together (Chan, Golub and LeVeque).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Moments operator +(Moments left, Moments right)
    {
        if (left.Count == 0 || right.Count == 0)
        {
            return left.Count == 0 ? right : left;
        }

        double count = left.Count + right.Count,
            share = right.Count / count,
            gap = right.Mean - left.Mean;
        return new(count, left.Mean + (gap * share), left.Squares + right.Squares + (gap * gap * (left.Count * share)));
    }

    /// <summary>Of the values that are finite.</summary>
    public static Moments Of(ReadOnlySpan<double> values)
    {
        double count = 0,
            mean = 0,
            squares = 0;
        foreach (double value in values)
        {
            (count, mean) = double.IsFinite(value) ? (count + 1, mean + value) : (count, mean);
        }

        mean /= count;
        foreach (double value in values)
        {
            squares += double.IsFinite(value) ? (value - mean) * (value - mean) : 0;
        }

        return count == 0 ? default : new(count, mean, squares);
    }
}
