using System.Globalization;
using System.Numerics;

namespace Cmfpt.Formats.Tests;

/// <summary>Each rule against its definition, tried on every pair or triple of points.</summary>
public sealed class NeighbourTests : ReaderTest
{
    private static readonly ReadOptions Flat = new() { Points = ["x", "y"], Degrees = false },
        Round = Flat with { Degrees = true };

    [Theory]
    [InlineData(2, 3)]
    [InlineData(3, 1)]
    [InlineData(5, 5)]
    [InlineData(9, 9)]
    [InlineData(40, 2)]
    [InlineData(1000, 1000)]
    public void Delaunay_on_whole_numbers_is_a_full_triangulation_with_empty_circles(int wide, int tall)
    {
        var random = new Random(wide);
        for (int trial = 0; trial < 25; trial++)
        {
            Place[] places = [.. Many(4 + trial, () => new(random.Next(wide), random.Next(tall))).Distinct()];
            if (places.Length < 2)
            {
                continue;
            }

            var edges = Delaunay.Pairs(new(Xs(places), Ys(places), false, _ => 0), default).ToList();
            places = [.. places.OrderBy(place => (place.X, place.Y))];
            int onHull = places.Count(a => places.Any(b => a != b && places.All(c => Turn(a, b, c) >= 0)));
            bool isLine = places.All(c => Turn(places[0], places[1], c) == 0);
            Assert.Equal(isLine ? places.Length - 1 : (3 * places.Length) - 3 - onHull, edges.Count);
            Assert.All(edges, edge => Assert.True(HasEmptyCircle(places, places[edge.Item1], places[edge.Item2])));
            Assert.DoesNotContain(edges, one => edges.Exists(other => Cross(one, other) && Cross(other, one)));

            bool Cross((int A, int B) one, (int A, int B) other) =>
                Turn(places[one.A], places[one.B], places[other.A])
                    * Turn(places[one.A], places[one.B], places[other.B])
                < 0;
        }
    }

    [Fact]
    public void Signs_are_exact_where_rounding_would_decide()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            // Nearly on a line, and nearly on a circle, in whole numbers too long for their products to be exact.
            double[] turns = [.. Enumerable.Range(0, 4).Select(_ => random.NextDouble() * 6).Order()];
            double[] x = [.. turns.Select(turn => Math.Round(4e15 * Math.Cos(turn)))],
                y = [.. turns.Select(turn => Math.Round(4e15 * Math.Sin(turn)))],
                line = [.. x.Select(value => Math.Round(value * 0.7))];
            BigInteger Area(double[] up, int a, int b, int c) =>
                (Less(x, a, c) * Less(up, b, c)) - (Less(up, a, c) * Less(x, b, c));
            BigInteger Lift(int a) => BigInteger.Pow(Less(x, a, 3), 2) + BigInteger.Pow(Less(y, a, 3), 2);

            Assert.Equal(Area(line, 0, 1, 2) > 0, new Predicates(x, line).TurnsLeft(0, 1, 2));
            Assert.Equal(
                (Lift(0) * Area(y, 1, 2, 3)) + (Lift(1) * Area(y, 2, 0, 3)) + (Lift(2) * Area(y, 0, 1, 3)) > 0,
                new Predicates(x, y).InCircle(0, 1, 2, 3)
            );
        }

        static BigInteger Less(double[] values, int one, int other) => (long)values[one] - (long)values[other];
    }

    [Theory]
    [InlineData(-180, 360, -90, 180)]
    [InlineData(170, 20, -10, 20)]
    [InlineData(0, 360, 80, 10)]
    [InlineData(-71.2, 0.3, 42.2, 0.2)]
    public void On_the_sphere_each_rule_follows_great_circles(double west, double wide, double south, double tall)
    {
        var random = new Random(2);
        Place[] degrees = Many(40, () =>
            new(Math.IEEERemainder(west + (wide * random.NextDouble()), 360), south + (tall * random.NextDouble()))
        );
        Place[] at = [.. degrees.Select(place => Place.OnSphere(place.X, place.Y))];
        double Km(int a, int b) => 6371.0088 * Math.Acos(Math.Min(1, at[a].Dot(at[b])));
        bool IsFace(Place a, Place b, Place c) =>
            (b - a).Cross(c - a) is var normal
            && normal.Dot(a) > 0
            && at.Except([a, b, c]).All(other => normal.Dot(other - a) < 0);

        Assert.Equal(
            Pairs(40, (a, b) => at.Except([at[a], at[b]]).Any(c => IsFace(at[a], at[b], c) || IsFace(at[b], at[a], c))),
            Edges(Read(degrees, Round))
        );
        Assert.Equal(
            Pairs(40, (a, b) => Km(a, b) <= 30 * tall),
            Edges(Read(degrees, Round with { Neighbours = Neighbours.Within(30 * tall) }))
        );
        Assert.Equal(Nearest(40, 3, Km), Edges(Read(degrees, Round with { Neighbours = Neighbours.Nearest(3) })));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    public void A_transect_along_a_parallel_or_a_meridian_is_a_path(int east, int north) =>
        Assert.Equal(
            Pairs(30, (a, b) => b == a + 1),
            Edges(Read(Enumerable.Range(0, 30).Select(at => new Place(170.1 + (east * at), 40 + (north * at))), Round))
        );

    [Fact]
    public void So_is_a_line_of_decimals_that_are_not_on_a_line_in_binary() =>
        Assert.Equal(
            Pairs(300, (a, b) => b == a + 1),
            Edges(Read(Enumerable.Range(0, 300).Select(at => new Place((at - 70) / 10.0, (3 * at) / 10.0)), Flat))
        );

    [Fact]
    public void A_pole_is_one_place_and_so_is_the_date_line() =>
        Assert.Equal(
            "0-1 2-3",
            Edges(
                Read(
                    [new(0, 90), new(77, 90), new(180, 5), new(-180, 5), new(0, 0)],
                    Round with { Neighbours = Neighbours.Within(1e-6) }
                )
            )
        );

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(500)]
    public void Two_points_are_joined_if_either_chooses_the_other(int count)
    {
        var random = new Random(3);
        Place[] places = Many(120, () => new(Math.Pow(random.NextDouble(), 4), random.NextDouble()));

        Assert.Equal(
            Nearest(120, count, (a, b) => (places[a] - places[b]).Square),
            Edges(Read(places, Flat with { Neighbours = Neighbours.Nearest(count) }))
        );
    }

    [Theory]
    [InlineData(0.1, 0.1, 0)]
    [InlineData(1000, 250, 4_321_500)]
    [InlineData(1.0 / 120, 1.0 / 60, 50.004)]
    public void A_grid_finds_its_steps_among_rounded_centres_and_gaps(double across, double up, double first)
    {
        var random = new Random(4);
        Place[] cells = [.. Many(150, () => new(random.Next(12) + (random.Next(2) * 900), random.Next(12))).Distinct()];
        var centres = cells.Select(cell =>
            new Place(Math.Round(first + (across * cell.X), 4), (float)(first + (up * cell.Y)))
        );
        ReadOptions grid = Flat with { Neighbours = Neighbours.Grid };

        Assert.Equal(Within(cells, 2), Edges(Read(centres, grid)));
        Assert.Equal(Within(cells, 1), Edges(Read(centres, grid with { Contiguity = Contiguity.Rook })));
    }

    [Fact]
    public void A_grid_goes_round_the_globe_and_refuses_scattered_points()
    {
        var random = new Random(5);
        ReadOptions grid = Round with { Neighbours = Neighbours.Grid };

        Assert.Equal("0-1 0-3 1-2 2-3", Edges(Read([new(-135, 0), new(-45, 0), new(45, 0), new(135, 0)], grid)));
        Assert.Equal("0-1 1-2", Edges(Read([new(172, 0), new(179, 0), new(-174, 7)], grid)));
        Refused(() => Read(Many(99, () => new(random.NextDouble(), random.NextDouble())), grid), "evenly spaced");
        Refused(() => Read(Many(20, () => new(random.Next(360), random.Next(90))), grid), "would touch");
    }

    [Fact]
    public void A_distance_includes_its_bound_despite_rounding()
    {
        Place[] cells = [.. Enumerable.Range(0, 64).Select(cell => new Place(cell % 8, cell / 8))];
        var tenths = cells.Select(cell => new Place(700 + (cell.X / 10), cell.Y / 10));

        Assert.Equal(Within(cells, 25), Edges(Read(tenths, Flat with { Neighbours = Neighbours.Within(0.5) })));
        ReadOptions cut = Flat with { MaxDistance = 0.1 };
        Assert.Equal(Within(cells, 1), Edges(Read(tenths, cut)));
        Assert.Equal(Within(cells, 1), Edges(Read(tenths, cut with { Neighbours = Neighbours.Grid })));
    }

    [Fact]
    public void The_order_of_the_rows_decides_no_tie()
    {
        var random = new Random(6);
        string[] rows = [.. Enumerable.Range(0, 400).Select(id => $"p{id},{random.Next(5) * 2},{random.Next(4)}\n")];
        Neighbours[] rules = [Neighbours.Delaunay, Neighbours.Nearest(3), Neighbours.Nearest(30), Neighbours.Grid];
        foreach (Neighbours rule in rules)
        {
            string before = Edges(Read("id,x,y\n" + string.Concat(rows), Flat with { Neighbours = rule }));
            random.Shuffle(rows);
            Assert.Equal(before, Edges(Read("id,x,y\n" + string.Concat(rows), Flat with { Neighbours = rule })));
        }
    }

    [Fact]
    public void Points_at_one_place_are_neighbours_and_share_the_rest()
    {
        NetworkData data = Read([new(0, 0), new(1, 0), new(1, 0), new(2, 0)], Flat);

        Assert.Equal("0-1 0-2 1-2 1-3 2-3", Edges(data));
        Warned(data, "2 points share their place");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void A_crowd_has_few_edges_which_do_not_follow_the_rows(int nearest)
    {
        const int Crowd = 3000;
        Place[] places = [.. Many(Crowd, () => new(0, 0)), .. Many(Crowd, () => new(1, 0))];
        var graph = Read(places, Flat with { Neighbours = nearest > 0 ? Neighbours.Nearest(nearest) : null }).Graph;
        int[] ends = [.. Enumerable.Range(0, Crowd / 2).SelectMany(node => graph.Neighbours(node).ToArray())];

        Assert.InRange(graph.EdgeCount, Crowd, 40 * Crowd);
        Assert.InRange(ends.Average(end => end % Crowd < Crowd / 2 ? 1.0 : 0), 0.47, 0.53);
        Assert.Equal(nearest > 0 ? 2 * nearest : places.Length - 1, graph.Strength(7), 1e-9);
    }

    [Fact]
    public void Long_edges_are_warned_of_and_can_be_cut_and_islands_linked()
    {
        Place[] places = [.. Enumerable.Range(0, 30).Select(at => new Place(at < 20 ? at : at + 99, 0))];

        Warned(Read(places, Flat), "up to 100, where the median is 1.");
        Warned(Read(places, Flat), "would cut 1 edge, and leave 2 pieces, the largest with 20 of the 30 points");
        Assert.Equal(28, Read(places, Flat with { MaxDistance = 4 }).Graph.EdgeCount);
        Assert.Equal(Edges(Read(places, Flat)), Edges(Read(places, Flat with { MaxDistance = 4, LinkIslands = true })));
        Refused(() => Read(places, Flat with { MaxDistance = 0.5 }), "no two of its 30 points are neighbours");
    }

    private static Place[] Many(int count, Func<Place> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    private static double[] Xs(Place[] places) => Array.ConvertAll(places, place => place.X);

    private static double[] Ys(Place[] places) => Array.ConvertAll(places, place => place.Y);

    private static double Turn(Place a, Place b, Place c) => (b - a).Cross(c - a).Z;

    /// <summary>By the cotangents of the widest angles under which the edge is seen from its two sides.</summary>
    private static bool HasEmptyCircle(Place[] places, Place a, Place b)
    {
        double Least(int side) =>
            places
                .Where(c => side * Turn(a, b, c) > 0)
                .Select(c => (a - c).Dot(b - c) / Math.Abs(Turn(a, b, c)))
                .Append(double.PositiveInfinity)
                .Min();
        return Least(1) + Least(-1) >= 0 && !places.Any(c => Turn(a, b, c) == 0 && (a - c).Dot(b - c) < 0);
    }

    private static string Within(Place[] places, double square) =>
        Pairs(places.Length, (a, b) => (places[a] - places[b]).Square <= square);

    private static string Nearest(int points, int count, Func<int, int, double> distance)
    {
        bool Chooses(int a, int b) =>
            Enumerable.Range(0, points).Count(c => c != a && distance(a, c) < distance(a, b)) < count;
        return Pairs(points, (a, b) => Chooses(a, b) || Chooses(b, a));
    }

    private static string Pairs(int points, Func<int, int, bool> areJoined) =>
        string.Join(
            ' ',
            (
                from b in Enumerable.Range(0, points)
                from a in Enumerable.Range(0, b)
                where areJoined(a, b)
                select string.Join('-', new[] { $"{a}", $"{b}" }.Order(StringComparer.Ordinal))
            ).Order(StringComparer.Ordinal)
        );

    private NetworkData Read(IEnumerable<Place> places, ReadOptions options)
    {
        var rows = places.Select((at, id) => string.Create(CultureInfo.InvariantCulture, $"{id},{at.X},{at.Y}\n"));
        return Read("id,x,y\n" + string.Concat(rows), options);
    }
}
