namespace Cmfpt.Solvers;

/// <summary>
/// Corrects one target's means by least squares on its controls, over its batches. Each batch is corrected with the
/// slopes of all the others, so the fit adds no bias, and the error is the jackknife's.
/// </summary>
/// <remarks>
/// The time to a few weak nodes tends to 1 / Σ visits, however large that gets. So that control is first taken out with
/// this known slope, which needs no sample of such a labelling, and only what is left is fitted.
/// </remarks>
internal sealed class Regression
{
    private const int BatchesPerControl = 5;

    // A control is left out if one batch alone would decide its slope. Tuned on commuting graphs of 64 to 204 nodes.
    private const double MostLeverage = 0.8;

    // So is one that is this many standard errors from its mean: it is all rounding, or its large values have not been
    // drawn. The reciprocals are spared, since they are there for just those values.
    private const double MostMiss = 6;

    // A control that never varies is off its mean by rounding, and by another in a shard from another release. A spread
    // this small would only tell the shards apart.
    private const double Rounding = 1e-12;

    private readonly Batches batches;
    private readonly double samples;
    private readonly double[] roots,
        leverages,
        influences;

    // Each batch's 1 / Σ visits, as a column; null if the series lacks that control.
    private readonly double[]? reciprocal;

    // Orthonormal columns, the intercept first, each with its value where every control is at its mean, and its slope
    // in 1 / Σ visits.
    private readonly List<(double[] Column, double AtMeans, double Slope)> basis = [];

    /// <param name="batches">The target's batches.</param>
    /// <param name="layout">The means that they hold before the controls.</param>
    /// <param name="isReturn">Whether it is for the return time.</param>
    public Regression(Batches batches, MeanLayout layout, bool isReturn)
    {
        // Return times that count by node follow the sized reciprocal, with their sum and not their mean.
        (this.batches, samples) = (batches, batches.Sizes.Sum());
        int slots = layout.Slots,
            plain = Places(ControlSet.Reciprocal),
            sized = layout.CountsByNode ? Places(ControlSet.Reciprocal + 1) : 0;
        var (reciprocals, unused) = isReturn && layout.CountsByNode ? (sized, plain) : (plain, sized);
        roots = Array.ConvertAll(batches.Sizes, size => Math.Sqrt(size));
        (leverages, influences) = (new double[roots.Length], new double[roots.Length]);
        int width = roots.Length == 0 ? 0 : batches.Sums[0].Length,
            room = samples < ErrorInflation.FewSamples ? 0 : roots.Length / BatchesPerControl;
        Take([.. roots], atMeans: 1, slope: 0);
        for (int at = 2 * slots; at < width && basis.Count <= room; at++)
        {
            int bit = 1 << (at - (2 * slots));
            if ((unused & bit) == 0 && ((reciprocals & bit) != 0 || IsNearItsMean(Column(at))))
            {
                Take(Column(at), atMeans: 0, Math.Sign(reciprocals & bit));
            }
        }

        int own = (2 * slots) + int.TrailingZeroCount(reciprocals);
        reciprocal = room > 0 && own < width && !double.IsNaN(batches.Sums[0][own]) ? Column(own) : null;

        double[] Column(int at) => [.. batches.Sums.Select((sums, batch) => sums[at] / roots[batch])];

        int Places(int control) => layout.SharesSolves ? PooledCountsEstimator.Places(control) : 1 << control;
    }

    /// <summary>The corrected mean of a slot, or the given one with its pulls where the controls do not help.</summary>
    /// <param name="slot">The mean's place.</param>
    /// <param name="plain">Its Σa / Σb.</param>
    /// <param name="weakSlope">The slope of a in 1 / Σ visits, where the target is one weak node.</param>
    public SampledMean Correct(int slot, SampledMean plain, double weakSlope)
    {
        int count = roots.Length;
        double weight = batches.Sums.Sum(sums => sums[(2 * slot) + 1]) / samples;
        double[] pulls = new double[count],
            weightPulls = new double[count],
            plainPulls = new double[count];
        for (int batch = 0; batch < count; batch++)
        {
            var (a, b) = (batches.Sums[batch][2 * slot], batches.Sums[batch][(2 * slot) + 1]);
            pulls[batch] = ((a - (plain.Mean * b)) / roots[batch]) - (weakSlope * reciprocal?[batch] ?? 0);
            weightPulls[batch] = (b - (weight * batches.Sizes[batch])) / roots[batch];
            plainPulls[batch] = (a - (plain.Mean * b)) / weight / samples;
        }

        plain = plain with { Pulls = plainPulls };
        if (basis.Count < 2 && reciprocal is null)
        {
            return plain;
        }

        // A mean is a ratio, and both of its sums are corrected.
        var (shift, slope) = Fit(pulls);
        double fittedWeight = weight + Fit(weightPulls).Shift,
            variance = 0;
        shift /= fittedWeight;
        for (int batch = 0; batch < count; batch++)
        {
            pulls[batch] = (pulls[batch] - (shift * weightPulls[batch])) / fittedWeight;
            variance += pulls[batch] * pulls[batch];
        }

        // Most batches fit exactly only where few labellings exist. One that was not drawn may be two deviations off.
        if (2 * pulls.Count(pull => Math.Abs(pull) < 1e-6 * plain.StandardError) > count)
        {
            variance += 4 * plain.StandardError * plain.StandardError / samples;
        }

        // With few batches Student's t reaches further than 1.96 errors, by about this factor.
        double error = Math.Sqrt(variance * (count - 1) / count) * (1 + (1.25 / (count - basis.Count)));
        return error < 0.9 * plain.StandardError && plain.Mean + shift > 0 && fittedWeight > 0
            ? new(plain.Mean + shift, error) { Pulls = pulls, Slope = reciprocal is null ? 0 : 1 + (slope / weakSlope) }
            : plain;
    }

    /// <summary>How far the controls move a mean, and its slope in 1 / Σ visits.</summary>
    /// <param name="values">Each batch's centred sum over the root of its size. They become the batches' pulls.</param>
    private (double Shift, double Slope) Fit(double[] values)
    {
        double fitted = 0,
            slope = 0,
            shift = 0;
        foreach (var column in basis)
        {
            double part = Remove(column.Column, values);
            (fitted, slope) = (fitted + (part * column.AtMeans), slope + (part * column.Slope));
        }

        // A batch pulls through the fit. One that the fit bends to still has its own share of the mean.
        for (int batch = 0; batch < values.Length; batch++)
        {
            double unseen = values[batch] / (1 - leverages[batch]),
                share = roots[batch] / samples;
            shift += share * ((roots[batch] * (fitted - (influences[batch] * unseen))) + unseen);
            values[batch] = unseen * Math.MaxMagnitude(influences[batch], share * leverages[batch]);
        }

        return (shift, slope);
    }

    private bool IsNearItsMean(double[] column)
    {
        double mean = column.Zip(roots, (value, root) => value * root).Sum() / samples,
            variance = column.Zip(roots, (value, root) => Math.Pow(value - (mean * root), 2)).Average();
        return variance > Rounding * Rounding && Math.Abs(mean) < MostMiss * Math.Sqrt(variance / samples);
    }

    /// <summary>Takes a unit column's part out of some values.</summary>
    private static double Remove(double[] column, double[] values)
    {
        double part = 0;
        for (int k = 0; k < values.Length; k++)
        {
            part += column[k] * values[k];
        }

        for (int k = 0; k < values.Length; k++)
        {
            values[k] -= part * column[k];
        }

        return part;
    }

    /// <summary>Gram and Schmidt, twice over, as nearly equal controls need.</summary>
    private void Take(double[] column, double atMeans, double slope)
    {
        double before = Math.Sqrt(column.Sum(value => value * value));
        foreach (var earlier in basis.Concat(basis))
        {
            double part = Remove(earlier.Column, column);
            (atMeans, slope) = (atMeans - (part * earlier.AtMeans), slope - (part * earlier.Slope));
        }

        double length = Math.Sqrt(column.Sum(value => value * value));
        column = Array.ConvertAll(column, value => value / length);
        atMeans /= length;
        double leverage = column
            .Zip(leverages, (value, earlier) => value * value / (1 - earlier))
            .DefaultIfEmpty()
            .Max();
        if (basis.Count == 0 || (length > 1e-5 * before && leverage <= MostLeverage))
        {
            basis.Add((column, atMeans, slope / length));
            for (int batch = 0; batch < column.Length; batch++)
            {
                leverages[batch] += column[batch] * column[batch];
                influences[batch] += column[batch] * atMeans;
            }
        }
    }
}
