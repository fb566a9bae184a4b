using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

/// <summary>Small inputs that trip comparable tools, on every solver.</summary>
public class HardCaseTests
{
    private const double Infinity = double.PositiveInfinity;
    private static readonly NetworkOptions All = new() { Components = ComponentRule.All };

    [Theory]
    [InlineData("a-b b-c", "AAB", 1.25, 3.5, 1, 4)]
    [InlineData("a-b:1e-300 b-c:1e-300", "AAB", 1.25, 3.5, 1, 4)]
    [InlineData("a-b:1.5e308 b-c:1.5e308", "AAB", 1.25, 3.5, 1, 4)]
    [InlineData("a-b b-a b-c", "AAB", 7.0 / 6, 5.5, 1, 6)]
    [InlineData("a-b b-c", "A.B", 4, 4, 4, 4)]
    [InlineData("a-b c-d", "ABAB", 2, 1, 1, 2)]
    [InlineData("a-b c-d", "ABAA", 4.0 / 3, Infinity, 1, 2)]
    [InlineData("a>b", "AB", Infinity, 1, Infinity, Infinity)]
    [InlineData("a>b:1.5 a>c:1.5 b>a c>a", "ABA", 1.25, 3.5, 1, 4)]
    [InlineData("a-b b-c c-d d-a", "ABAB", 2, 1, 1, 2)]
    [InlineData("a-b b-c:1e-12", "AAB", 1, 2000000000001.5, 1, 2000000000002)]
    [InlineData("a-b b-c:1e-17", "AAB", 1, 2e17, 1, 2e17)]
    [InlineData("a>a a>b:1e-20 b>a", "AB", 1, 1e20, 1, 1e20)]
    public void Two_classes(string edges, string classes, double aa, double ab, double ba, double bb) =>
        Assert.All(BuiltIn, solver =>
        {
            PassageResult result = PassageTimes.Analyse(Parse(edges, classes, All), new() { Solver = solver });
            Assert.True(result.IsCertified);
            Assert.All(Entries(result.Tau).Zip([aa, ab, ba, bb]), pair => Near.Equal(pair.Second, pair.First));
        });

    [Fact]
    public void A_time_is_infinite_if_the_walker_can_be_trapped_even_though_a_path_exists()
    {
        PassageResult result = PassageTimes.Analyse(Parse("a>b a>c b>b c>c", "ABC", All));
        Assert.Equal(Infinity, result.Tau["A", "B"]);
        Assert.Equal(1, result.Tau["B", "B"]);
    }

    [Fact]
    public void An_infinite_null_leaves_the_normalised_time_undefined_and_says_why()
    {
        PassageResult result = PassageTimes.Analyse(Parse("a-b c-d", "ABAB", All));
        Assert.Equal(Infinity, result.TauNull["A", "B"]);
        Assert.Equal(double.NaN, result.TauNormalised["A", "B"]);
        Near.Equal(5.0 / 3, result.TauNull["A", "A"]);
        Assert.Contains("null mean is infinite", Assert.Single(result.Warnings).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.1)]
    public void A_long_path_is_certified(double weight)
    {
        Graph path = Graph.FromWeightedEdges(Enumerable.Range(0, 100_000).Select(node => (node, node + 1, weight)));
        PassageResult result = PassageTimes.Analyse(path, OneB(100_001, 100_000), new() { Permutations = 16 });
        Assert.True(result.IsCertified);
        Near.Equal(6666716666.5, result.Tau["A", "B"]);
    }

    [Fact]
    public void A_large_star_fits_in_linear_memory()
    {
        const int Leaves = 100_000;
        Graph star = Graph.FromEdges(Enumerable.Range(1, Leaves).Select(leaf => (0, leaf)));
        PassageResult result = PassageTimes.Analyse(
            star,
            OneB(Leaves + 1, 7),
            new() { Permutations = 16, MaxMemory = 2000L * Leaves }
        );
        Assert.True(result.IsCertified);
        Near.Equal((2.0 * Leaves) - (1.0 / Leaves), result.Tau["A", "B"]);
    }

    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void A_few_labellings_are_enumerated(SolverKind solver)
    {
        PassageResult result = PassageTimes.Analyse(Parse("a-b b-c c-d", "AABB"), new() { Solver = solver });
        Assert.Equal((6, true), (result.Permutations, result.IsNullExact));
        Near.Equal(2, result.TauNull["A", "B"], 1e-8);
        Near.Equal(1.75, result.TauNormalised["A", "B"], 1e-8);
        Assert.Equal(
            (1.0 / 3, 1, 0),
            (result.PGreater["A", "B"], result.PLess["A", "B"], result.TauNullStandardError["A", "B"])
        );
    }

    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void Ties_count_despite_rounding(SolverKind solver)
    {
        PassageResult result = PassageTimes.Analyse(
            Parse("a-b a-c a-d b-c b-d c-d", "AABB"),
            new() { Solver = solver }
        );
        Assert.All(Entries(result.TauNormalised), value => Near.Equal(1, value, 1e-8));
        Assert.All(Entries(result.PGreater).Concat(Entries(result.PLess)), p => Assert.Equal(1, p));
        Assert.All(Entries(result.Z), z => Assert.Equal(double.NaN, z));
    }

    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void A_single_class_has_nothing_to_compare(SolverKind solver)
    {
        foreach (Network network in new[] { Parse("a-b b-c", "AAA"), Parse("a-a", "A") })
        {
            PassageResult result = PassageTimes.Analyse(network, new() { Solver = solver });
            Near.Equal(1, result.Tau[0, 0]);
            Assert.Contains(result.Warnings, warning => warning.Kind == WarningKind.SingleClass);
        }
    }

    private static NodeClasses OneB(int nodes, int b) =>
        NodeClasses.FromNames(Enumerable.Range(0, nodes).Select(node => node == b ? "B" : "A"));
}
