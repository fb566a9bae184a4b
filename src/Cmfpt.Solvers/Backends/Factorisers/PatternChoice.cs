using System.Collections.Concurrent;

namespace Cmfpt.Solvers;

/// <summary>
/// Chooses, by predicted work, between two ways to factorise. The whole graph's pattern, with zeros for the fixed
/// nodes, needs one analysis for all systems. The free nodes alone, in the same order, need one each but fill in less.
/// </summary>
/// <remarks>
/// The choice rests on the number of fixed nodes alone, so it is the same for every shuffle of a class, on any thread.
/// </remarks>
internal sealed class PatternChoice
{
    /// <summary>Classes within this ratio of each other's size share a prediction.</summary>
    private const double SimilarSize = 1.3;

    private readonly ConcurrentDictionary<int, Lazy<bool>> keeps = [];
    private readonly SparseRows links;
    private readonly LibraryCosts costs;
    private readonly double wholeWork;

    /// <param name="links">The graph's edges, both ways.</param>
    /// <param name="order">Its elimination order.</param>
    /// <param name="costs">Those of the library.</param>
    public PatternChoice(SparseRows links, int[] order, LibraryCosts costs)
    {
        (this.links, Order, this.costs) = (links, order, costs);
        wholeWork = costs.Factorisation.Of(FactorSize.Of(links, order));
    }

    public int[] Order { get; }

    public bool KeepsWhole(int fixedNodes) =>
        keeps.GetOrAdd((int)Math.Round(Math.Log(fixedNodes + 1, SimilarSize)), step => new(() => Predict(step))).Value;

    /// <summary>Counts the factor of one random class of that size, which takes near-linear time.</summary>
    private bool Predict(int step)
    {
        int free = Math.Max(1, Order.Length + 1 - (int)Math.Round(Math.Pow(SimilarSize, step)));
        int[] steps = [.. Enumerable.Range(0, Order.Length)];
        new SeededRandom(0, 0, 0).Shuffle<int>(steps);
        Array.Sort(steps, 0, free);
        var size = FactorSize.Of(links, Array.ConvertAll(steps[..free], at => Order[at]));
        return wholeWork <= costs.Analysis.Of(size) + costs.Factorisation.Of(size);
    }
}
