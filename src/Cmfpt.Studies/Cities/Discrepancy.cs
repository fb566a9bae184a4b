using Cmfpt.Solvers;
using MathNet.Numerics.Statistics;

namespace Cmfpt.Studies;

/// <summary>
/// The paper's ξ. For class α it compares the median τ̃ with the classes α − 1, α and α + 1 (those that exist) to the
/// median τ̃ with all classes but α: along row α for ξ_out, along column α for ξ_in. Undefined entries are left out.
/// </summary>
internal static class Discrepancy
{
    /// <summary>The local median minus the global one. ξ is its absolute value.</summary>
    public static double Signed(ClassMatrix tau, int index, bool outward)
    {
        // A standard error calls this once per sample, so it allocates nothing. There are at most 1,000 classes.
        Span<double> line = stackalloc double[tau.Size];
        for (int other = 0; other < line.Length; other++)
        {
            line[other] = outward ? tau[index, other] : tau[other, index];
        }

        double below = index > 0 ? line[index - 1] : double.NaN,
            above = index + 1 < line.Length ? line[index + 1] : double.NaN;
        double local = Median([below, line[index], above]);
        line[index] = double.NaN;
        return local - Median(line);
    }

    /// <summary>⟨ξ⟩: the mean over classes of (ξ_in + ξ_out) / 2.</summary>
    public static double Mean(ClassMatrix tau) =>
        MeanOverClasses(tau.Size, (index, outward) => Math.Abs(Signed(tau, index, outward)));

    /// <summary>The median over classes of (ξ_in + ξ_out) / 2.</summary>
    public static double MedianOverClasses(ClassMatrix tau) =>
        Median([
            .. Enumerable
                .Range(0, tau.Size)
                .Select(index => (Math.Abs(Signed(tau, index, true)) + Math.Abs(Signed(tau, index, false))) / 2),
        ]);

    /// <summary>
    /// ⟨ξ⟩ as the linear index that it is once the medians and signs are those of <paramref name="chosenOn"/>.
    /// </summary>
    public static Func<ClassMatrix, double> Fit(ClassMatrix chosenOn) =>
        tau => MeanOverClasses(tau.Size, (index, outward) =>
        {
            int[] near = Middle([index - 1, index, index + 1]),
                all = Middle(Enumerable.Range(0, tau.Size).Where(other => other != index));
            double chosen = Gap(chosenOn);
            return double.IsNaN(chosen) ? chosen : Math.Sign(chosen) * Gap(tau);

            double At(ClassMatrix matrix, int other) => outward ? matrix[index, other] : matrix[other, index];

            double Gap(ClassMatrix matrix) =>
                near.Select(other => At(matrix, other)).Mean() - all.Select(other => At(matrix, other)).Mean();

            int[] Middle(IEnumerable<int> others) =>
                others
                    .Where(other => other >= 0 && other < tau.Size && !double.IsNaN(At(chosenOn, other)))
                    .OrderBy(other => At(chosenOn, other))
                    .ToArray()
                    is { Length: > 0 } rising
                    ? [rising[(rising.Length - 1) / 2], rising[rising.Length / 2]]
                    : [];
        }
            );

    public static double MeanOverClasses(int classes, Func<int, bool, double> value) =>
        Enumerable
            .Range(0, classes)
            .Select(index => (value(index, true) + value(index, false)) / 2)
            .Where(mean => !double.IsNaN(mean))
            .Mean();

    /// <summary>The median of the values that are not NaN. It reorders them.</summary>
    public static double Median(Span<double> values)
    {
        values.Sort();
        Span<double> defined = values[values.Count(double.NaN)..];
        return defined.IsEmpty ? double.NaN : (defined[(defined.Length - 1) / 2] + defined[defined.Length / 2]) / 2;
    }
}
