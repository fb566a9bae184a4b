namespace Cmfpt.Solvers;

/// <summary>What is known of a set of solves. Adding records does not depend on their order.</summary>
/// <param name="ErrorBound">The largest certified relative error.</param>
/// <param name="Solvers">A bit for each <see cref="SolverKind"/> whose answer was used.</param>
/// <param name="Solves">The number of systems.</param>
/// <param name="HandedOver">Those that the first solver tried could not certify.</param>
/// <param name="Uncertified">Those that missed their tolerance in the end.</param>
internal readonly record struct SolveRecord(
    double ErrorBound,
    int Solvers,
    long Solves,
    long HandedOver,
    long Uncertified
)
{
    public static SolveRecord operator +(SolveRecord left, SolveRecord right) =>
        new(
            Math.Max(left.ErrorBound, right.ErrorBound),
            left.Solvers | right.Solvers,
            left.Solves + right.Solves,
            left.HandedOver + right.HandedOver,
            left.Uncertified + right.Uncertified
        );
}
