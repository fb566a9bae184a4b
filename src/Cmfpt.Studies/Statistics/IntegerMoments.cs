namespace Cmfpt.Studies;

/// <summary>The moments of whole numbers. Its sums are exact, so they do not depend on how threads share the work.</summary>
internal struct IntegerMoments
{
    private Int128 sum,
        squares;

    public long Count { get; private set; }

    public static IntegerMoments Sum(IEnumerable<IntegerMoments> parts) =>
        parts.Aggregate(
            (total, part) =>
                new IntegerMoments
                {
                    Count = total.Count + part.Count,
                    sum = total.sum + part.sum,
                    squares = total.squares + part.squares,
                }
        );

    public void Add(long value)
    {
        Count++;
        sum += value;
        squares += (Int128)value * value;
    }

    /// <summary>The mean over <paramref name="unit"/>. NaN without values, and its error NaN with only one.</summary>
    public readonly Estimate Mean(double unit = 1)
    {
        double variance = (double)((Count * squares) - (sum * sum)) / Count / (Count - 1);
        return new((double)sum / Count / unit, Math.Sqrt(variance / Count) / unit);
    }
}
