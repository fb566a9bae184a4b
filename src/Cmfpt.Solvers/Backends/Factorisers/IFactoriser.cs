namespace Cmfpt.Solvers;

/// <summary>
/// A direct solver for one system of a <see cref="WalkMatrix"/> at a time. One instance serves one thread and
/// keeps whatever it can between systems. Its answer to a system must not depend on the systems before it.
/// </summary>
internal interface IFactoriser : IDisposable
{
    /// <summary>
    /// Factorises diag(Leaving + escape) − W on the nodes that are not fixed, of which there is at least one.
    /// </summary>
    /// <returns>False if rounding spoiled a pivot; the caller then turns to another solver.</returns>
    /// <exception cref="SolverFailedException">The library reported any other error.</exception>
    bool Factorise(ReadOnlySpan<bool> isFixed, ReadOnlySpan<double> escape = default);

    /// <summary>
    /// Solves with the last factor. Fixed nodes are ignored in the right side and zero in the solution.
    /// </summary>
    void Solve(ReadOnlySpan<double> right, Span<double> solution);
}
