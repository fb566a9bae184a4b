namespace Cmfpt.Solvers;

/// <summary>How to start on a solve.</summary>
/// <param name="Kind">The solver to try first.</param>
/// <param name="Relaxation">
/// The preconditioner's θ, should it iterate. Most graphs do best near 1, and expanders near 0.
/// </param>
/// <param name="SkipsFloats">Whether the times are known to be too large for iteration in floats.</param>
internal readonly record struct SolverRoute(SolverKind Kind, double Relaxation = 0.6, bool SkipsFloats = false)
{
    /// <summary>The solver to try first where every node absorbs, which the kept factor cannot serve.</summary>
    public SolverKind Absorbing { get; init; } = Kind == SolverKind.KeptFactor ? SolverKind.LanesIterative : Kind;
}
