namespace Cmfpt.Solvers;

/// <summary>The stages of an analysis, in order.</summary>
public enum AnalysisStage
{
    /// <summary>Ordering the graph and solving for the observed classes. Counts classes.</summary>
    Observed,

    /// <summary>Solving permutations and realisations. Counts both, from 0 once the solvers are chosen.</summary>
    Sampling,
}

/// <summary>How far an analysis has come. Reports may come from any thread, one at a time.</summary>
/// <param name="Stage">The stage under way.</param>
/// <param name="Completed">The work done in it.</param>
/// <param name="Total">All its work; with a precision goal, the work now thought necessary.</param>
public readonly record struct AnalysisProgress(AnalysisStage Stage, long Completed, long Total);
