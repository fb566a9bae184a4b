using Cmfpt.Solvers;

namespace Cmfpt.Studies.Tests;

public class LatticesTests
{
    [Theory]
    [InlineData(3, 4)]
    [InlineData(10, 12)]
    public void Stripes_take_two_steps_every_way(int width, int height) =>
        Assert.All(Small.Entries(Solve(Lattices.Stripes(width, height)).Tau), time => Near.Equal(2, time));

    [Theory]
    [InlineData(1, new[] { 1.0 })]
    [InlineData(2, new[] { 4.0 / 3 })]
    [InlineData(3, new[] { 10.0 / 7, 12.0 / 7 })]
    [InlineData(4, new[] { 16.0 / 11, 20.0 / 11 })]
    [InlineData(5, new[] { 19.0 / 13, 24.0 / 13, 25.0 / 13 })]
    [InlineData(6, new[] { 60.0 / 41, 76.0 / 41, 80.0 / 41 })]
    [InlineData(41, new double[0])]
    public void A_chain_follows_its_closed_form(int length, double[] fromTheEnd)
    {
        double[] times = [.. TimesToBlack(Lattices.Chain(length)).Select(node => node.Time)];
        double theta = Math.Acosh(2);

        Assert.Equal(length, times.Length);
        Assert.All(fromTheEnd, (time, k) => Near.Equal(time, times[k]));
        Assert.All(times, (time, k) =>
            Near.Equal(
                2 * (1 - (Math.Cosh((k - ((length - 1) / 2.0)) * theta) / Math.Cosh((length + 1) * theta / 2))),
                time
            )
        );
    }

    [Theory]
    [InlineData(3, 0)]
    [InlineData(4, 1)]
    [InlineData(7, 30)]
    public void A_cylinder_follows_its_closed_form(int width, int depth)
    {
        Lattice cylinder = Lattices.Cylinder(width, depth);
        var nodes = TimesToBlack(cylinder);
        double m = depth;

        Assert.All(nodes, node => Near.Equal(node.Y * ((4 * m) + 3 - (2 * (node.Y - 1))), node.Time));
        Near.Equal((m + 2) * ((8 * m) + 9) / 6, Solve(cylinder).Tau["white", "black"]);
        Near.Equal(
            (m + 2) * ((32 * m * m * m) + (119 * m * m) + (154 * m) + 67.5) / 15,
            nodes.Average(node => node.Time * node.Time)
        );
    }

    [Theory]
    [InlineData(false, 58)]
    [InlineData(true, 70)]
    public void A_random_lattice_has_equal_classes(bool periodic, int edges)
    {
        Lattice lattice = Lattices.Random(7, 5, 3, periodic: periodic);

        Assert.Equal(edges, lattice.Graph.EdgeCount);
        Assert.Equal([12, 12, 11], Labels(lattice).Order().CountBy(label => label).Select(pair => pair.Value));
        Assert.Equal(Labels(lattice), Labels(Lattices.Random(7, 5, 3)));
        Assert.NotEqual(Labels(lattice), Labels(Lattices.Random(7, 5, 3, seed: 2)));
    }

    [Theory]
    [InlineData(20, 15, 5)]
    [InlineData(3, 3, 9)]
    [InlineData(30, 1, 4)]
    public void Each_class_of_a_clustered_lattice_is_one_piece(int width, int height, int classes)
    {
        Lattice lattice = Lattices.Clustered(width, height, classes);
        int[] labels = Labels(lattice);
        var within = Small.Edges(lattice.Graph).Where(edge => labels[edge.Item1] == labels[edge.Item2]);
        Graph pieces = Graph.FromWeightedEdges([.. within, (labels.Length - 1, labels.Length - 1, 1)]);

        Assert.Equal(Enumerable.Range(0, classes), labels.Distinct().Order());
        Assert.Equal(classes, pieces.Components().Distinct().Count());
    }

    // With σ = 1 on 3 x 3, the densities are 1 at the centre, e^(−1/2) at four sides and e^(−1) at four corners. The centre
    // is among two draws if it comes first, or second after a side or a corner.
    [Fact]
    public void Black_nodes_are_drawn_from_the_Gaussian_without_replacement()
    {
        double side = Math.Exp(-0.5),
            corner = Math.Exp(-1),
            total = 1 + (4 * side) + (4 * corner);
        double expected = (1 + (4 * side / (total - side)) + (4 * corner / (total - corner))) / total;
        int hits = Enumerable
            .Range(1, 20_000)
            .Count(seed => Lattices.Gaussian(3, 1, 2.0 / 9, (ulong)seed).Classes.ClassOf(4) == 0);

        Small.Agrees(expected, new(hits / 20_000.0, Math.Sqrt(expected * (1 - expected) / 20_000)));
    }

    [Fact]
    public void A_narrow_Gaussian_still_ends_and_leaves_only_the_corners_white() =>
        Assert.Equal(
            [0, 9, 90, 99],
            Labels(Lattices.Gaussian(10, 0.001, 0.96)).Index().Where(node => node.Item == 1).Select(node => node.Index)
        );

    [Fact]
    public void Parameters_out_of_range_are_refused() =>
        Assert.All(
            new Func<Lattice>[]
            {
                () => Lattices.Random(0, 5, 2),
                () => Lattices.Random(2, 2, 5),
                () => Lattices.Random(2, 5, 2, periodic: true),
                () => Lattices.Clustered(1_000_000, 1_000_000, 2),
                () => Lattices.Stripes(4, 5),
                () => Lattices.Chain(0),
                () => Lattices.Chain(int.MaxValue),
                () => Lattices.Cylinder(4, -1),
                () => Lattices.Gaussian(10, 0, 0.5),
                () => Lattices.Gaussian(10, 2, 0.001),
                () => Lattices.Gaussian(10, 2, double.NaN),
            },
            make => Assert.Throws<InvalidInputException>(make)
        );

    private static int[] Labels(Lattice lattice) =>
        [.. Enumerable.Range(0, lattice.Graph.NodeCount).Select(lattice.Classes.ClassOf)];

    private static PassageResult Solve(Lattice lattice) =>
        PassageTimes.Analyse(Small.Of(lattice), new() { Permutations = 0 });

    private static (int Y, double Time)[] TimesToBlack(Lattice lattice)
    {
        PassageResult result = Solve(lattice);
        IEnumerable<int> white = result.Nodes.Where(node => lattice.Classes.ClassOf(node) == 1);
        return [.. white.Select(node => (lattice.Position(node).Y, result.HittingTime(node, 0)))];
    }
}
