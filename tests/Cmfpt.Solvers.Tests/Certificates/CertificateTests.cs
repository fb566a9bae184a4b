using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class CertificateTests
{
    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void The_reported_bound_covers_the_true_error_however_uneven_the_weights(SolverKind solver) =>
        ForAll(RandomGraphs(8, mostSpread: 14, connected: true), 60, example =>
        {
            PassageResult result = example.Analyse(new() { Solver = solver, Permutations = 0 });
            Assert.Equal(result.ErrorBound <= 1e-10, result.IsCertified);
            for (int target = 0; target < example.Classes; target++)
            {
                Assert.All(DenseReference.ExactSteps(example.Graph, example.Labels, target), (exact, node) =>
                    Assert.InRange(RelativeError(result.NodeTime(node, target), exact), 0, result.ErrorBound)
                );
            }
        });

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Both_checks_cover_an_error_that_is_put_in_on_purpose(int bits) =>
        ForAll(RandomGraphs(9, mostSpread: 5, connected: true), 30, example =>
        {
            int size = example.Graph.NodeCount;
            Fraction[] exact = DenseReference.ExactSteps(example.Graph, example.Labels, 0);
            using var vectors = new BlockVectors(size);
            using ICertificate certificate = Kernels
                .For(bits)
                .Certificate(new(example.Graph, [.. Enumerable.Range(0, size)]));
            double[] errors = new double[Block.Lanes],
                plain = new double[Block.Lanes],
                extended = new double[Block.Lanes];
            foreach (int node in Enumerable.Range(0, size))
            {
                vectors.IsFixed[node] = (ushort)(example.Labels[node] == 0 ? Block.AllLanes : 0);
                for (int lane = 0; lane < Block.Lanes && example.Labels[node] != 0; lane++)
                {
                    // Even lanes are scaled as a whole, where the bound is sharp; odd ones node by node.
                    double time =
                        exact[node].ToDouble() * (1 + (Math.Pow(10, -lane - 1) * (lane % 2 == 0 ? 1 : Math.Sin(node))));
                    vectors.Times[(node * Block.Lanes) + lane] = time;
                    errors[lane] = Math.Max(errors[lane], RelativeError(time, exact[node]));
                }
            }

            certificate.Check(vectors, Block.AllLanes, plain, new double[Block.Lanes]);
            certificate.CheckExtended(vectors, Block.AllLanes, extended);
            Assert.All(errors, (error, lane) => Assert.InRange(error, 0, Math.Min(plain[lane], extended[lane])));
            Assert.InRange(extended[0], errors[0], (1.01 * errors[0]) + 1e-14);
        });

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(-1.0)]
    public void An_impossible_time_is_never_certified(double bad)
    {
        using var vectors = new BlockVectors(2);
        using ICertificate certificate = Kernels.For(null).Certificate(new(Graph.FromEdges([(0, 1)]), [0, 1]));
        vectors.IsFixed[1] = Block.AllLanes;
        vectors.Times[..Block.Lanes].Fill(1);
        vectors.Times[3] = bad;
        double[] plain = new double[Block.Lanes],
            extended = new double[Block.Lanes];
        certificate.Check(vectors, Block.AllLanes, plain, new double[Block.Lanes]);
        certificate.CheckExtended(vectors, Block.AllLanes, extended);
        Assert.All(plain.Concat(extended), (bound, at) =>
            Assert.True(at % Block.Lanes == 3 ? double.IsPositiveInfinity(bound) : bound < 1e-13)
        );
    }

    [Fact]
    public void What_cannot_be_certified_says_so_and_keeps_the_best_estimate()
    {
        PassageResult result = PassageTimes.Analyse(Parse("a-b b-c:1e-40", "AAB"), new() { Permutations = 0 });
        Assert.False(result.IsCertified);
        Assert.True(result.ErrorBound > 1e-10);
        Assert.Contains(result.Warnings, warning => warning.Kind == WarningKind.Uncertified);
        Near.Equal(2e40, result.Tau["A", "B"]);
    }

    [Fact]
    public void Times_beyond_the_range_of_doubles_are_an_error() =>
        Assert.Throws<SolverFailedException>(() => PassageTimes.Analyse(Parse("a-b:1e300 b-c:1e-300", "AAB")));

    private static double RelativeError(double value, Fraction exact) => Math.Abs(((value - exact) / exact).ToDouble());
}
