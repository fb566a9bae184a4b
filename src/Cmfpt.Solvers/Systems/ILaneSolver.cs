namespace Cmfpt.Solvers;

/// <summary>
/// What every back end does: an approximate solve of (I − Π) x = r on some lanes of a block, each lane with its own
/// nodes fixed at zero. <see cref="Refinement"/> turns that into a certified answer. One instance serves one thread.
/// </summary>
internal interface ILaneSolver : IDisposable
{
    /// <summary>The lanes solved at once. Each batch starts at a multiple of this.</summary>
    int Width { get; }

    /// <summary>The solver to name in the result.</summary>
    SolverKind Kind { get; }

    /// <summary>Lets a solver that can do so share its next solves among threads. The answers do not change.</summary>
    void UseThreads(int threads) { }

    /// <summary>Factorises, or builds a preconditioner for, the given lanes of one batch.</summary>
    /// <param name="isFixed">For each node, the lanes in which it is held at zero.</param>
    /// <param name="absorption">
    /// κ, which is added to the diagonal of I − Π, as [node][lane]. Empty stands for zero.
    /// </param>
    /// <param name="firstLane">The start of the batch.</param>
    /// <param name="lanes">The lanes wanted.</param>
    void Prepare(ReadOnlySpan<ushort> isFixed, ReadOnlySpan<double> absorption, int firstLane, int lanes);

    /// <summary>
    /// Adds x to <paramref name="times"/> in some of the prepared lanes, and leaves all else as it is.
    /// </summary>
    /// <param name="right">r, as [node][lane]; its fixed nodes are ignored. Empty stands for all ones.</param>
    /// <param name="lanes">The lanes wanted.</param>
    /// <param name="sizes">For each lane, roughly the largest entry of r.</param>
    /// <param name="tolerance">The residual at which an iterative solver may stop.</param>
    /// <param name="times">The estimates, as [node][lane].</param>
    /// <returns>The lanes given up on.</returns>
    int Correct(
        ReadOnlySpan<double> right,
        int lanes,
        ReadOnlySpan<double> sizes,
        double tolerance,
        Span<double> times
    );
}
