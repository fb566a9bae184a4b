namespace Cmfpt.Solvers;

/// <summary>What every library's factoriser shares: the numbering of rows, and the test for spoiled pivots.</summary>
internal abstract class LibraryFactoriser(WalkMatrix matrix, int[] eliminationOrder, Triangle triangle) : IFactoriser
{
    private readonly double[] strengths = new double[matrix.Size];
    private readonly double[] times = new double[matrix.Size];
    private readonly double[] rowRight = new double[matrix.Size];
    private readonly double[] rowSolution = new double[matrix.Size];
    private bool hasFactor;
    private bool isDisposed;

    protected SystemRows Rows { get; } = new(matrix, eliminationOrder, triangle);

    protected bool IsSymmetric => matrix.IsSymmetric;

    public bool Factorise(ReadOnlySpan<bool> isFixed, ReadOnlySpan<double> escape = default)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        hasFactor = false;
        Array.Clear(Rows.Escape);
        escape.CopyTo(Rows.Escape);
        hasFactor = FactoriseRows(isFixed) && GivesPositiveTimes();
        return hasFactor;
    }

    public void Solve(ReadOnlySpan<double> right, Span<double> solution)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (!hasFactor)
        {
            throw new InvalidOperationException("There is no factor to solve with.");
        }

        int size = Rows.Size;
        Rows.Gather(right, rowRight);
        if (rowRight.AsSpan(0, size).SequenceEqual(strengths.AsSpan(0, size)))
        {
            // The test of the pivots has already solved for the hitting times.
            Rows.Scatter(times, solution);
            return;
        }

        SolveRows(rowRight.AsSpan(0, size), rowSolution.AsSpan(0, size));
        Rows.Scatter(rowSolution, solution);
    }

    public void Dispose()
    {
        isDisposed = true;
        Release();
    }

    /// <summary>The memory that is held here, outside the library.</summary>
    protected static double SharedBytes(WalkMatrix matrix) => SystemRows.PredictBytes(matrix) + (32.0 * matrix.Size);

    /// <summary>Assembles <see cref="Rows"/> and factorises them. False if the library refuses a pivot.</summary>
    protected abstract bool FactoriseRows(ReadOnlySpan<bool> isFixed);

    /// <summary>Solves with one value for each of <see cref="Rows"/>.</summary>
    protected abstract void SolveRows(ReadOnlySpan<double> right, Span<double> solution);

    /// <summary>Frees the factor. May be called again.</summary>
    protected abstract void Release();

    // Libraries let NaN pivots through, and LU takes negative ones. With positive pivots the substitutions only add
    // positive terms, so any other hitting time shows that the factor is spoiled.
    private bool GivesPositiveTimes()
    {
        Rows.Gather(matrix.Strength, strengths);
        SolveRows(strengths.AsSpan(0, Rows.Size), times.AsSpan(0, Rows.Size));
        for (int row = 0; row < Rows.Size; row++)
        {
            if (Rows.IsFree(row) && !(times[row] > 0 && double.IsFinite(times[row])))
            {
                return false;
            }
        }

        return true;
    }
}
