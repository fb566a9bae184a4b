namespace Cmfpt.Solvers;

/// <summary>
/// The two series of samples. Their numbers are the streams of <see cref="SeededRandom"/> that they draw from.
/// </summary>
internal enum Series
{
    /// <summary>The given classes, or realisations of the given counts.</summary>
    Observed = 0,

    /// <summary>Draws from the null model, or realisations of the counts that it draws.</summary>
    Null = 1,
}

/// <summary>Consecutive samples of a series that are solved together, one in each lane.</summary>
/// <param name="Series">The series.</param>
/// <param name="First">The number of the first.</param>
/// <param name="Samples">How many there are.</param>
internal readonly record struct SampleBlock(Series Series, int First, int Samples)
{
    public int Index => First / Block.Lanes;
}
