namespace Cmfpt.Solvers;

/// <summary>What to find for a block.</summary>
/// <param name="Labels">Each lane's labelling.</param>
/// <param name="Targets">Each lane's target class.</param>
/// <param name="Solver">The solver to try first.</param>
/// <param name="Tolerance">The relative error to certify.</param>
/// <param name="SecondMoments">Whether the mean square of the steps is wanted too.</param>
internal readonly record struct TimeRequest(
    LabelBlock Labels,
    short[] Targets,
    SolverRoute Solver,
    double Tolerance,
    bool SecondMoments
);

/// <summary>A block's results as [matrix row][lane], valid until the next request.</summary>
internal readonly ref struct BlockTimes(
    int lanes,
    ReadOnlySpan<double> steps,
    ReadOnlySpan<double> squares,
    SolveRecord record
)
{
    /// <summary>The lanes whose target class has a node. The others hold nothing.</summary>
    public int Lanes { get; } = lanes;

    /// <summary>Hitting times, with return times on the target.</summary>
    public ReadOnlySpan<double> Steps { get; } = steps;

    /// <summary>The second moments; empty unless asked for.</summary>
    public ReadOnlySpan<double> Squares { get; } = squares;

    public SolveRecord Record { get; } = record;
}

/// <summary>
/// A way to get from labellings to times: one <see cref="PassageMethod"/>. One instance serves one thread.
/// </summary>
internal interface ITimeSource
{
    BlockTimes Find(TimeRequest request);
}
