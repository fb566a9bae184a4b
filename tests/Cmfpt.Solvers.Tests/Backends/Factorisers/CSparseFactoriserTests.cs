using static Cmfpt.Solvers.Tests.TestSystems;

namespace Cmfpt.Solvers.Tests;

public sealed class CSparseFactoriserTests() : FactoriserContract(SolverKind.CSparse)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Refuses_a_factor_that_its_arrays_could_not_hold(bool directed)
    {
        WalkMatrix matrix = Matrix(RingWithChords(200, 300, directed, new Random(2)));
        var elimination = new Elimination(matrix, CancellationToken.None);
        int needed = (int)(directed ? 2 * (elimination.FactorEntries + (2 * matrix.Size)) : elimination.FactorEntries);

        using var fits = new CSparseFactoriser(matrix, elimination.Order, needed);

        Assert.Throws<SolverFailedException>(() => new CSparseFactoriser(matrix, elimination.Order, needed - 1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Predicts_what_it_allocates_within_a_factor_of_two(bool directed)
    {
        var random = new Random(2);
        WalkMatrix matrix = Matrix(RingWithChords(2000, 1000, directed, random));
        var elimination = new Elimination(matrix, CancellationToken.None);
        bool[] isFixed = Fix(2000, 1, random);

        long before = GC.GetAllocatedBytesForCurrentThread();
        using IFactoriser factoriser = TestSystems.NewFactoriser(Kind, matrix, elimination.Order, null);
        Assert.True(factoriser.Factorise(isFixed));
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.InRange(FactoriserCatalogue.PredictBytes(Kind, matrix, elimination.FactorEntries) / allocated, 0.5, 2);
    }
}
