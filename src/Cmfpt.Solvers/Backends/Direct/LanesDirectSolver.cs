using System.Numerics;

namespace Cmfpt.Solvers;

/// <summary>Factorises the whole graph's pattern once per lane. Its cost does not depend on the conditioning.</summary>
internal sealed class LanesDirectSolver<TLanes, TRegister, T>(
    WalkMatrix matrix,
    FactorStorage storage,
    CancellationToken cancellation
) : ILaneSolver
    where TLanes : unmanaged, ILanes<TLanes, T>
    where TRegister : unmanaged, ILanes<TRegister, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LaneFactor<TLanes, TRegister, T> factor = new(storage);
    private readonly StepVector<TLanes, T> vector = new(matrix, storage.Pattern);
    private readonly ushort[] isFixed = new ushort[matrix.Size];
    private int firstLane;

    public int Width => TLanes.Count;

    public SolverKind Kind => SolverKind.LanesDirect;

    public void UseThreads(int threads) => factor.Threads = threads;

    public void Prepare(ReadOnlySpan<ushort> isFixed, ReadOnlySpan<double> absorption, int firstLane, int lanes)
    {
        isFixed.CopyTo(this.isFixed);
        this.firstLane = firstLane;
        if (absorption.IsEmpty)
        {
            factor.Escape.Clear();
        }
        else
        {
            vector.Read(absorption, isFixed, firstLane, factor.Escape);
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
        Span<TLanes> values = storage.Vector<TLanes>();
        vector.Read(right, isFixed, firstLane, values);
        Substitution<TLanes, TLanes, T>.Solve(storage, values);
        vector.AddTo(values, default, isFixed, firstLane, lanes, times);
        return 0;
    }

    public void Dispose() => factor.Dispose();
}
