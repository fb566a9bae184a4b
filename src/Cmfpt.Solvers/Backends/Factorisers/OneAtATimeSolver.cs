namespace Cmfpt.Solvers;

/// <summary>Lets a library that factorises one system at a time work through the lanes of a block.</summary>
internal sealed class OneAtATimeSolver(
    SolverKind kind,
    WalkMatrix matrix,
    IFactoriser factoriser,
    CancellationToken cancellation
) : ILaneSolver
{
    private readonly bool[] isFixed = new bool[matrix.Size];
    private readonly double[] load = new double[matrix.Size],
        escape = new double[matrix.Size],
        solution = new double[matrix.Size];
    private int lane;
    private bool hasFreeNodes,
        isFactorised;

    public int Width => 1;

    public SolverKind Kind => kind;

    public void Prepare(ReadOnlySpan<ushort> isFixed, ReadOnlySpan<double> absorption, int firstLane, int lanes)
    {
        cancellation.ThrowIfCancellationRequested();
        lane = firstLane;
        for (int row = 0; row < matrix.Size; row++)
        {
            this.isFixed[row] = Block.Has(isFixed[row], lane);
            escape[row] = absorption.IsEmpty ? 0 : matrix.Strength[row] * absorption[(row * Block.Lanes) + lane];
        }

        hasFreeNodes = this.isFixed.Contains(false);
        isFactorised = hasFreeNodes && factoriser.Factorise(this.isFixed, escape);
    }

    public int Correct(
        ReadOnlySpan<double> right,
        int lanes,
        ReadOnlySpan<double> sizes,
        double tolerance,
        Span<double> times
    )
    {
        if (!isFactorised)
        {
            return hasFreeNodes ? lanes : 0;
        }

        for (int row = 0; row < matrix.Size; row++)
        {
            load[row] = matrix.Strength[row] * (right.IsEmpty ? 1 : right[(row * Block.Lanes) + lane]);
        }

        factoriser.Solve(load, solution);
        for (int row = 0; row < matrix.Size; row++)
        {
            times[(row * Block.Lanes) + lane] += solution[row];
        }

        return 0;
    }

    public void Dispose() => factoriser.Dispose();
}
