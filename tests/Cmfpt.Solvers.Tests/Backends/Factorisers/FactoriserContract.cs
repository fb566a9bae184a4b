using CsCheck;
using static Cmfpt.Solvers.Tests.TestSystems;

namespace Cmfpt.Solvers.Tests;

/// <summary>What every back end must do. Each has a subclass.</summary>
public abstract class FactoriserContract(SolverKind kind)
{
    protected SolverKind Kind => kind;

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Agrees_with_a_dense_solve_on_random_graphs(bool directed)
    {
        string? library = RequireLibrary();
        Examples.ForAll(Gen.Select(Gen.Int[2, 50], Gen.Int[0, 6], Gen.Int), 60, drawn =>
        {
            var (size, chordsPerNode, seed) = drawn;
            var random = new Random(seed);
            WalkMatrix matrix = Matrix(RingWithChords(size, size * chordsPerNode, directed, random));
            using IFactoriser factoriser = NewFactoriser(kind, matrix, Shuffled(size, random), library);
            foreach (int targets in new[] { 1, random.Next(1, size), 1, size - 1 })
            {
                bool[] isFixed = Fix(size, targets, random);
                double[] other = Array.ConvertAll(isFixed, ignored => ignored ? double.NaN : random.NextDouble());
                foreach (double[] right in new[] { matrix.Strength, other })
                {
                    Assert.All(
                        SolveDense(matrix, isFixed, right).Zip(factoriser.FactoriseAndSolve(isFixed, right)),
                        pair => Near.Equal(pair.First, pair.Second, 1e-9)
                    );
                }
            }
        });
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_answer_depends_on_neither_earlier_systems_nor_the_thread(bool directed)
    {
        string? library = RequireLibrary();
        var random = new Random(3);
        WalkMatrix matrix = Matrix(RingWithChords(300, 1500, directed, random));
        int[] order = Shuffled(300, random);
        bool[][] systems = Array.ConvertAll([1, 2, 150, 1, 290, 40, 3, 3], targets => Fix(300, targets, random));

        double[][] alone = new double[systems.Length][];
        Parallel.For(0, systems.Length, index =>
        {
            using IFactoriser fresh = NewFactoriser(kind, matrix, order, library);
            alone[index] = fresh.FactoriseAndSolve(systems[index], matrix.Strength);
        });

        using IFactoriser kept = NewFactoriser(kind, matrix, order, library);
        Assert.Equal(alone, systems.Select(isFixed => kept.FactoriseAndSolve(isFixed, matrix.Strength)));
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_pivot_lost_to_rounding_is_refused_and_the_next_system_is_sound(bool directed)
    {
        // 1 + 1e-17 rounds to 1, so with node 2 fixed the matrix is singular.
        using IFactoriser factoriser = directed
            ? Create(Matrix(true, (0, 1, 1), (1, 0, 1), (1, 2, 1e-17), (2, 1, 1)), out WalkMatrix matrix)
            : Create(Matrix(false, (0, 1, 1), (1, 2, 1e-17)), out matrix);

        Assert.False(factoriser.Factorise([false, false, true]));
        Assert.Throws<InvalidOperationException>(() => factoriser.Solve(matrix.Strength, new double[3]));
        Near.Equal(1, factoriser.FactoriseAndSolve([false, true, true], matrix.Strength)[0]);
    }

    [SkippableTheory]
    [InlineData(false, double.NaN)]
    [InlineData(true, double.NaN)]
    [InlineData(false, -1)]
    [InlineData(true, -1)]
    public void A_pivot_that_is_not_a_positive_number_is_refused(bool directed, double pivot)
    {
        // The self-loop gives the diagonal an array of its own, apart from the strengths.
        using IFactoriser factoriser = Create(
            Matrix(directed, (0, 1, 1), (1, 2, 1), (2, 0, 1), (2, 2, 1)),
            out WalkMatrix matrix
        );
        matrix.Leaving[1] = pivot;

        Assert.False(factoriser.Factorise([false, false, true]));
    }

    [SkippableFact]
    public void A_fixed_dead_end_leaves_the_matrix_regular()
    {
        using IFactoriser factoriser = Create(
            Matrix(true, [.. Identity(199).Select(node => (node, node + 1, 1.0))]),
            out WalkMatrix matrix
        );

        double[] times = factoriser.FactoriseAndSolve(
            Array.ConvertAll(Identity(200), node => node == 199),
            matrix.Strength
        );

        Assert.All(Identity(200), node => Near.Equal(199 - node, times[node]));
    }

    [SkippableFact]
    public void Can_be_disposed_twice_and_is_then_unusable()
    {
        IFactoriser factoriser = Create(Matrix(false, (0, 1, 1)), out WalkMatrix matrix);
        Assert.True(factoriser.Factorise([false, true]));

        factoriser.Dispose();
        factoriser.Dispose();

        Assert.Throws<ObjectDisposedException>(() => factoriser.Factorise([false, true]));
        Assert.Throws<ObjectDisposedException>(() => factoriser.Solve(matrix.Strength, new double[2]));
    }

    /// <summary>Skips the test if the back end's library is absent. Returns the MKL path to use, if any.</summary>
    protected virtual string? RequireLibrary() => null;

    private protected IFactoriser Create(WalkMatrix given, out WalkMatrix matrix) =>
        NewFactoriser(kind, matrix = given, Identity(given.Size), RequireLibrary());
}
