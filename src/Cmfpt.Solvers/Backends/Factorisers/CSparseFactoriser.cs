using CSparse.Double;
using CSparse.Double.Factorization;

namespace Cmfpt.Solvers;

/// <summary>
/// Cholesky or LU by CSparse.NET. It cannot refactorise, so each system is reduced to its free nodes and only the
/// ordering is kept.
/// </summary>
/// <remarks>
/// CSparse reads our rows as columns, and so factorises Aᵀ. That is diagonally dominant by columns, so LU is stable
/// with every pivot on the diagonal, and fills in no more than the ordering predicts.
/// </remarks>
internal sealed class CSparseFactoriser : LibraryFactoriser
{
    private const double AlwaysPivotOnDiagonal = 0;

    private int[] identity = [];
    private SparseCholesky? cholesky;
    private SparseLU? lu;

    /// <param name="matrix">The matrix.</param>
    /// <param name="eliminationOrder">Its row at each step.</param>
    /// <param name="longestArray">The most entries that an array can hold.</param>
    /// <exception cref="SolverFailedException">The factor would overflow CSparse's unchecked 32-bit sizes.</exception>
    public CSparseFactoriser(WalkMatrix matrix, int[] eliminationOrder, int longestArray)
        : base(matrix, eliminationOrder, Triangle.Lower)
    {
        // LU doubles its arrays as they fill.
        int limit = matrix.IsSymmetric ? longestArray : (longestArray / 2) - (2 * matrix.Size);
        if (FactorExceeds(matrix, eliminationOrder, limit))
        {
            throw new SolverFailedException(
                Wording.Text(
                    $"The factor of this graph has over {limit:N0} entries, more than csparse can index. Use the solver auto."
                )
            );
        }
    }

    public static double PredictBytes(WalkMatrix matrix, long factorEntries)
    {
        // Cholesky sizes its factor exactly and copies the matrix twice. LU guesses four times the matrix for each of
        // L and U, doubles them as they fill, then copies them to their final size.
        double entries = SystemRows.MostEntries(matrix);
        double stored = matrix.IsSymmetric
            ? factorEntries + (2 * entries)
            : 2 * (factorEntries + Math.Max(4 * entries, 2.0 * factorEntries));
        return SharedBytes(matrix) + (12 * stored) + (128.0 * matrix.Size);
    }

    protected override bool FactoriseRows(ReadOnlySpan<bool> isFixed)
    {
        Release();
        Rows.Assemble(isFixed, keepsPattern: false);
        if (identity.Length != Rows.Size)
        {
            identity = [.. Enumerable.Range(0, Rows.Size)];
        }

        var transposed = new SparseMatrix(Rows.Size, Rows.Size)
        {
            ColumnPointers = Rows.Starts,
            RowIndices = Rows.Columns,
            Values = Rows.Values,
        };
        try
        {
            cholesky = IsSymmetric ? SparseCholesky.Create(transposed, identity) : null;
            lu = IsSymmetric ? null : SparseLU.Create(transposed, identity, AlwaysPivotOnDiagonal);
            return true;
        }
        catch (Exception error) when (error.GetType() == typeof(Exception))
        {
            // CSparse has no exception type for a failed pivot.
            return false;
        }
        catch (Exception error) when (error is OutOfMemoryException or OverflowException)
        {
            throw new SolverFailedException(
                $"The csparse factor of {Wording.Count(Rows.Size, "node")} is too large to hold. Use the solver auto.",
                error
            );
        }
    }

    protected override void SolveRows(ReadOnlySpan<double> right, Span<double> solution)
    {
        cholesky?.Solve(right, solution);
        lu?.SolveTranspose(right, solution);
    }

    protected override void Release() => (cholesky, lu) = (null, null);

    /// <summary>Counts the entries only if a full triangle would be too many.</summary>
    private static bool FactorExceeds(WalkMatrix matrix, int[] order, int limit) =>
        matrix.Size * (matrix.Size + 1L) / 2 > limit
        && FactorSize.Of(Elimination.LinksOf(matrix), order).Entries > limit;
}
