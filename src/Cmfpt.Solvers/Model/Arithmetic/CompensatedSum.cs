namespace Cmfpt.Solvers;

/// <summary>A running sum that carries its own rounding error, so that it is right to the last bit or two.</summary>
internal struct CompensatedSum
{
    private double high;
    private double low;

    public readonly double Value => double.IsFinite(high) ? high + low : high;

    public static double Of(ReadOnlySpan<double> values)
    {
        CompensatedSum sum = default;
        foreach (double value in values)
        {
            sum.Add(value);
        }

        return sum.Value;
    }

    public void Add(double value)
    {
        double sum = high + value;
        double taken = sum - high;
        low += high - (sum - taken) + (value - taken);
        high = sum;
    }
}
