namespace Cmfpt.Solvers;

/// <summary>Factorises the whole graph's pattern once per lane. Its cost does not depend on the conditioning.</summary>
internal sealed class LanesDirectSolver<TLanes>(
    WalkMatrix matrix,
    FactorPattern pattern,
    CancellationToken cancellation
) : ILaneSolver
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    private readonly LaneFactor<TLanes> factor = new(pattern);
    private readonly StepVector<TLanes> vector = new(matrix, pattern);
    private readonly ushort[] isFixed = new ushort[matrix.Size];
    private int firstLane;

    public int Width => TLanes.Count;

    public SolverKind Kind => SolverKind.LanesDirect;

    public void UseThreads(int threads) => factor.Threads = threads;

    public void Prepare(ReadOnlySpan<ushort> isFixed, ReadOnlySpan<double> absorption, int firstLane, int lanes)
    {
        isFixed.CopyTo(this.isFixed);
        this.firstLane = firstLane;
        factor.Escape.Clear();
        if (!absorption.IsEmpty)
        {
            vector.Read(absorption, isFixed, firstLane);
            vector.Values.CopyTo(factor.Escape);
        }

        factor.Factorise(isFixed, firstLane, lanes, cancellation);
    }

    public int Correct(
        ReadOnlySpan<double> right,
        int lanes,
        ReadOnlySpan<double> sizes,
        double tolerance,
        Span<double> times
    )
    {
        vector.Read(right, isFixed, firstLane);
        Substitution<TLanes, TLanes>.Solve(factor, vector.Values);
        vector.AddTo(times, default, isFixed, firstLane, lanes);
        return 0;
    }

    public void Dispose()
    {
        factor.Dispose();
        vector.Dispose();
    }
}
