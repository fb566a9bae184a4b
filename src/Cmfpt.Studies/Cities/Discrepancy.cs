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
        IEnumerable<int> all = Enumerable.Range(0, tau.Size);
        return Median(all.Where(other => Math.Abs(other - index) <= 1)) - Median(all.Where(other => other != index));

        double Median(IEnumerable<int> others) =>
            DefinedMedian(others.Select(other => outward ? tau[index, other] : tau[other, index]));
    }

    /// <summary>⟨ξ⟩: the mean over classes of (ξ_in + ξ_out) / 2.</summary>
    public static double Mean(ClassMatrix tau) =>
        MeanOverClasses(tau.Size, (index, outward) => Math.Abs(Signed(tau, index, outward)));

    public static double MeanOverClasses(int classes, Func<int, bool, double> value) =>
        Enumerable.Range(0, classes).Select(index => (value(index, true) + value(index, false)) / 2).Where(IsDefined).Mean();

    public static double DefinedMedian(IEnumerable<double> values) => values.Where(IsDefined).Median();

    private static bool IsDefined(double value) => !double.IsNaN(value);
}
