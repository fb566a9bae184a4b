using MathNet.Numerics.Statistics;

namespace Cmfpt.Studies;

/// <summary>How a value varies when its data are resampled. NaN is undefined.</summary>
/// <param name="Low">The lower end of the 95% percentile interval.</param>
/// <param name="High">Its upper end.</param>
/// <param name="StandardError">The standard deviation over the resamples.</param>
public readonly record struct Spread(double Low, double High, double StandardError)
{
    /// <summary>The fewest resamples that reach a 95% interval.</summary>
    public const int FewestResamples = 39;

    internal static Spread Undefined => new(double.NaN, double.NaN, double.NaN);

    /// <summary>A resample whose value is undefined counts against both ends.</summary>
    internal static Spread Of(IReadOnlyList<double> values)
    {
        int rank = ((values.Count + 1) / (FewestResamples + 1)) - 1;
        return rank < 0
            ? Undefined
            : new(
                values.Order().ElementAt(rank),
                -values.Select(value => -value).Order().ElementAt(rank),
                values.Any(double.IsInfinity) ? double.PositiveInfinity : values.StandardDeviation()
            );
    }
}
