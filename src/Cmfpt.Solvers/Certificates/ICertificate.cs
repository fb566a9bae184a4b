namespace Cmfpt.Solvers;

/// <summary>
/// Bounds the error of any estimate x̂ of (I − Π) x = b, where b ≥ 1 is the load. The inverse of I − Π is non-negative,
/// so with r = b − (I − Π) x̂ every node obeys |x̂_i − x_i| ≤ max_j |r_j / b_j| · x_i. Safe to share among threads.
/// </summary>
/// <remarks>
/// Both checks write r to the free nodes of <see cref="BlockVectors.Residual"/>. On a fixed node the same formula gives
/// b + Π x̂, which is the return time, so they write that there. Absorption only adds to the diagonal, which keeps the
/// inverse non-negative, so the bound holds with it too.
/// </remarks>
internal interface ICertificate : IDisposable
{
    /// <summary>Checks in doubles.</summary>
    /// <param name="vectors">The estimates, and where the residual goes.</param>
    /// <param name="lanes">The lanes to check; the others are left as they are.</param>
    /// <param name="bounds">Receives each lane's relative error bound, rounding included.</param>
    /// <param name="floors">Receives the part of each bound that is due to rounding.</param>
    void Check(BlockVectors vectors, int lanes, Span<double> bounds, Span<double> floors);

    /// <summary>Checks an estimate held as two doubles, in difference form and compensated arithmetic.</summary>
    void CheckExtended(BlockVectors vectors, int lanes, Span<double> bounds);

    /// <summary>Moves the return times from the residual into the fixed nodes of the times.</summary>
    void InsertReturnTimes(BlockVectors vectors);
}
