namespace Cmfpt.Studies;

/// <summary>The studies' streams of <see cref="Solvers.SeededRandom"/>. Changing one changes every seeded result.</summary>
internal static class Streams
{
    public const int Sir = 16;
    public const int Sis = 17;
    public const int EpidemicSeeds = 18;
    public const int RandomLattice = 19;
    public const int ClusteredLattice = 20;
    public const int GaussianLattice = 21;
    public const int RollCalls = 22;
    public const int Survey = 23;
    public const int Groups = 24;
}
