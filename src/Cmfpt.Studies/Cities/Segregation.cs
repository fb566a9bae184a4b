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

    /// <summary>About the ⟨ξ⟩ that sampling noise would give if every true ξ were zero. It falls as 1 / √samples.</summary>
    public double NoiseFloor { get; }

    /// <summary>The index of any result with two or more classes, taken in the result's order.</summary>
    /// <exception cref="InvalidInputException">There is only one class.</exception>
    public static Segregation Of(PassageResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        CheckClasses(result.Classes);
        return new(result);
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
