using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Benchmarks;

/// <summary>Data without segregation that are made as the world would make them, and not by the null model.</summary>
internal static class Worlds
{
    private const int Side = 8;

    /// <summary>A town of 64 tracts of 200 to 800 people.</summary>
    private static Graph Tracts { get; } = Scenario.Build(Scenario.Lattice(Side));

    private static double[] People { get; } =
        [.. Enumerable.Range(0, Side * Side).Select(node => 200.0 + (node * 379 % 601))];

    // Two centres draw the workers, the more the nearer they live.
    private static Graph Flows { get; } =
        Scenario.Build(
            from home in People.Index()
            from work in People.Index()
            let gap = Math.Abs((home.Index / Side) - (work.Index / Side))
                + Math.Abs((home.Index % Side) - (work.Index % Side))
            select (home.Index, work.Index, home.Item * (work.Index is 18 or 45 ? 1 : 0.05) * Math.Exp(-gap / 1.5)),
            directed: true
        );

    public static IEnumerable<Scenario> Made()
    {
        // The park has 4 people and 12 neighbours.
        Graph withPark = Scenario.Build([
            .. Scenario.Lattice(Side),
            .. Enumerable.Range(24, 12).Select(node => (Side * Side, node, 1.0)),
        ]);
        double[] even = [1, 1, 1, 1];
        var park = new Scenario("people at random, a park", withPark, random => AtRandom([.. People, 4], even, random));
        yield return new("people at random", Tracts, random => AtRandom(People, even, random));
        yield return park;
        yield return park with { Name = park.Name + ", by population", Strata = Strata.Population };
        yield return Commuters("residents shuffled, then commute", Flows, draw => Shuffled(Sorted(0.5, draw), draw));
        yield return Commuters("people at random, then commute", Flows, random => AtRandom(People, even, random));
    }

    /// <summary>The town's commuters, where the first class lives more to the west and the last to the east.</summary>
    public static Scenario SortedCommuters(double strength) =>
        Commuters("commuters sorted from west to east", Flows, random => Sorted(strength, random));

    public static Scenario Commuters(string name, Graph flows, Func<SeededRandom, ClassCounts> residents) =>
        new(name, new Commuting(flows, residents(new(0, 0, 0))).Trips, random => residents(random).WithWorkers(flows));

    private static ClassCounts Sorted(double strength, SeededRandom random) =>
        Drawn(People, random, node =>
            [.. Enumerable.Range(0, 4).Select(k => 1 + (strength * (k - 1.5) * ((node % Side / (Side - 1.0)) - 0.5)))]
        );

    public static ClassCounts AtRandom(double[] people, double[] odds, SeededRandom random) =>
        Drawn(people, random, _ => odds);

    /// <summary>Every person draws a class.</summary>
    private static ClassCounts Drawn(double[] people, SeededRandom random, Func<int, double[]> oddsOf)
    {
        int classes = oddsOf(0).Length;
        double[] counts = new double[people.Length * classes];
        for (int node = 0; node < people.Length; node++)
        {
            double[] odds = oddsOf(node);
            double whole = odds.Sum();
            for (int person = 0; person < Math.Round(people[node]); person++)
            {
                int index = 0;
                for (double left = random.NextDouble() * whole; index < classes - 1 && left >= odds[index]; index++)
                {
                    left -= odds[index];
                }

                counts[(node * classes) + index]++;
            }
        }

        return ClassCounts.FromRows(counts, Scenario.Names(classes));
    }

    /// <summary>Every populated area keeps its number of people, and takes the shares of another.</summary>
    public static ClassCounts Shuffled(ClassCounts given, SeededRandom random)
    {
        int[] donors = [.. Enumerable.Range(0, given.NodeCount).Where(node => given.Total(node) > 0)];
        random.Shuffle(donors.AsSpan());
        var next = new Queue<int>(donors);
        var rows =
            from node in Enumerable.Range(0, given.NodeCount)
            let donor = given.Total(node) > 0 ? next.Dequeue() : node
            from index in Enumerable.Range(0, given.Names.Count)
            select given.Share(donor, index) * given.Total(node);
        return ClassCounts.FromRows([.. rows], given.Names);
    }
}
