namespace Cmfpt.Formats;

/// <summary>Evenly spaced lines on which all the values of one coordinate lie, but for rounding.</summary>
/// <param name="First">Where line 0 is.</param>
/// <param name="Step">From one line to the next; 0 if there is only one.</param>
/// <param name="Lines">How many there are, empty ones included.</param>
internal sealed record GridAxis(double First, double Step, double Lines)
{
    private const double Slack = 0.1,
        Jump = 8;
    private const int MostParts = 5;

    /// <summary>
    /// The step is the least gap between values, or a part of it on a sparse grid. Gaps far below the others may be
    /// noise, so there may be several that fit.
    /// </summary>
    public static GridAxis[] Fitting(double[] values)
    {
        double[] sorted = [.. values.Distinct().Order()],
            gaps = [.. sorted.Zip(sorted.Skip(1), (low, high) => high - low).Order()];
        return gaps.Length == 0
            ? [new(sorted[0], 0, 1)]
            :
            [
                .. gaps.Where((gap, index) => index == 0 || gap > Jump * gaps[index - 1])
                    .Select(gap =>
                        Enumerable
                            .Range(1, MostParts)
                            .Select(parts => Fit(sorted, gaps, gap / parts, Slack / (parts * parts)))
                            .FirstOrDefault(axis => axis is not null)
                    )
                    .OfType<GridAxis>(),
            ];
    }

    public double LineOf(double value) => Step == 0 ? 0 : Math.Round((value - First) / Step);

    private static GridAxis? Fit(double[] sorted, double[] gaps, double step, double slack)
    {
        // The short gaps sharpen the step, before it has to count the lines in a long one.
        var (length, steps) = (0.0, 0.0);
        foreach (double gap in gaps)
        {
            if (Math.Round(gap / step) is > 0 and var more)
            {
                (length, steps) = (length + gap, steps + more);
                step = length / steps;
            }
        }

        var axis = new GridAxis(sorted[0], (sorted[^1] - sorted[0]) / steps, steps + 1);
        return
            steps < int.MaxValue
            && sorted.All(value => Math.Abs(((value - axis.First) / axis.Step) - axis.LineOf(value)) <= slack)
            ? axis
            : null;
    }
}
