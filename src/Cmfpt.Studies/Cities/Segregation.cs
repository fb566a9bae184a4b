using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Studies;

/// <summary>
/// The paper's segregation index for classes that have an order, such as income brackets. ξ compares the median τ̃
/// between a class and the classes next to it, itself included, with the median τ̃ between it and all others.
/// </summary>
public sealed class Segregation
{
    private Segregation(PassageResult result)
    {
        int classes = result.Classes.Count;
        XiOut = [.. Enumerable.Range(0, classes).Select(index => OfClass(index, outward: true))];
        XiIn = [.. Enumerable.Range(0, classes).Select(index => OfClass(index, outward: false))];
        Xi = new(Discrepancy.Mean(result.TauNormalised), result.StandardErrorOf(Discrepancy.Mean));

        XiMedian = new(
            Discrepancy.MedianOverClasses(result.TauNormalised),
            result.StandardErrorOf(Discrepancy.MedianOverClasses)
        );
        var (value, error) = result.CrossFit(Discrepancy.Fit);
        XiDebiased = new(value, error);
        Test = TestOf(result);

        // The absolute value of a normal error has mean σ √(2/π).
        NoiseFloor =
            Math.Sqrt(2 / Math.PI)
            * Discrepancy.MeanOverClasses(classes, (index, outward) => (outward ? XiOut : XiIn)[index].StandardError);

        Estimate OfClass(int index, bool outward) =>
            new(
                Math.Abs(Discrepancy.Signed(result.TauNormalised, index, outward)),
                result.StandardErrorOf(tau => Discrepancy.Signed(tau, index, outward))
            );
    }

    /// <summary>ξ_out of each class, from the times out of it.</summary>
    public IReadOnlyList<Estimate> XiOut { get; }

    /// <summary>ξ_in of each class, from the times into it.</summary>
    public IReadOnlyList<Estimate> XiIn { get; }

    /// <summary>
    /// ⟨ξ⟩: the mean of (ξ_in + ξ_out) / 2 over the classes for which it is defined. It is a mean of absolute values, so
    /// sampling noise biases it upward, which its standard error does not show: see <see cref="NoiseFloor"/>.
    /// </summary>
    public Estimate Xi { get; }

    /// <summary>
    /// ⟨ξ⟩ without that bias: its signs and medians are chosen on some samples and evaluated on the others. Where the
    /// true value is near zero it can be negative.
    /// </summary>
    public Estimate XiDebiased { get; }

    /// <summary><see cref="XiDebiased"/>, or <see cref="Xi"/> where the samples could not be split.</summary>
    public Estimate Best => double.IsNaN(XiDebiased.Value) ? Xi : XiDebiased;

    /// <summary>
    /// The median over the classes of (ξ_in + ξ_out) / 2. Noise biases it as it does <see cref="Xi"/>.
    /// </summary>
    public Estimate XiMedian { get; }

    /// <summary>⟨ξ⟩ against the shuffled cities, in which it is not zero either.</summary>
    public IndexTest Test { get; }

    /// <summary>
    /// About the ⟨ξ⟩ that sampling noise would give if every true ξ were zero. It falls as 1 / √samples.
    /// </summary>
    public double NoiseFloor { get; }

    /// <summary>The index of any result with two or more classes, taken in the result's order.</summary>
    /// <exception cref="InvalidInputException">There is only one class.</exception>
    public static Segregation Of(PassageResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        CheckClasses(result.Classes);
        return new(result);
    }

    /// <summary><see cref="Test"/> alone, which costs far less than the errors do.</summary>
    public static IndexTest TestOf(PassageResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return result.TestOf(Discrepancy.Mean);
    }

    internal static void CheckClasses(IReadOnlyList<string> classes)
    {
        if (classes.Count < 2)
        {
            throw new InvalidInputException(
                $"Segregation needs at least two classes, but there is only {List(classes)}."
            );
        }
    }
}
