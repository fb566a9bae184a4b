namespace Cmfpt.Solvers;

/// <summary>A library that can factorise new values on a pattern that it has analysed before.</summary>
internal abstract class ReusingFactoriser(WalkMatrix matrix, PatternChoice choice, Triangle triangle)
    : LibraryFactoriser(matrix, choice.Order, triangle)
{
    private bool holdsWholeAnalysis;

    /// <summary>How many symbolic analyses have been run.</summary>
    public int Analyses { get; private set; }

    protected sealed override bool FactoriseRows(ReadOnlySpan<bool> isFixed)
    {
        bool isWhole = choice.KeepsWhole(isFixed.Count(true));
        bool canReuse = isWhole && holdsWholeAnalysis;

        // No library says what a failure leaves behind, so the next system then starts from nothing.
        holdsWholeAnalysis = false;
        Rows.Assemble(isFixed, keepsPattern: isWhole);
        if (!canReuse)
        {
            AnalyseRows();
            Analyses++;
        }

        bool isSound = FactoriseValues(Rows.Values.AsSpan(0, Rows.EntryCount));
        holdsWholeAnalysis = isWhole && isSound;
        return isSound;
    }

    /// <summary>Analyses the pattern of the rows, in place of any earlier one.</summary>
    protected abstract void AnalyseRows();

    /// <summary>False if the library refuses a pivot.</summary>
    protected abstract bool FactoriseValues(ReadOnlySpan<double> values);
}
