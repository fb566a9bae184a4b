namespace Cmfpt.Tests;

internal static class Near
{
    /// <summary>Equal within a relative tolerance. Infinity and NaN match only themselves.</summary>
    public static void Equal(double expected, double actual, double tolerance = 1e-10)
    {
        bool near = double.IsFinite(expected)
            ? Math.Abs(actual - expected) <= tolerance * Math.Abs(expected)
            : expected.Equals(actual);
        Assert.True(near, $"Expected {expected:R} within {tolerance:G2}, got {actual:R}.");
    }
}
