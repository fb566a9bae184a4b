using System.Runtime.InteropServices;

namespace Cmfpt.Formats;

/// <summary>
/// Finds from the numbers alone which variables are sums of others. Offices round and perturb their tables, so a sum may
/// be inexact. It must then fit far better than any one of its parts, scaled, since all counts grow with the population.
/// </summary>
internal sealed class Subtotals
{
    private const int MostScattered = 10;
    private const double Exact = 1e-9;

    // The most that a sum may miss by, and that over the miss of a single part: for a run of variables, and for all.
    private static readonly (double Miss, double Gain) OfRun = (0.05, 0.2),
        OfAll = (0.12, 0.5);

    private readonly Dictionary<CountVariable, CountVariable[]> parts = [];

    // The variables that are no part of another, in their order.
    private readonly List<CountVariable> tops;

    /// <summary>From the smallest up, so that the parts of a subtotal are put together before it is.</summary>
    public Subtotals(IEnumerable<CountVariable> variables)
    {
        tops = [.. variables];
        foreach (CountVariable whole in tops.Where(one => one.Total > 0).OrderBy(one => one.Total).ToList())
        {
            List<CountVariable[]> runs = tops.Contains(whole) ? RunsOf(whole, isNamed: false) : [];
            runs = runs.Count == 0 && tops.Contains(whole) && Scattered(whole) is { } subset ? [subset] : runs;
            if (runs.Count > 0)
            {
                parts[whole] = runs[0];
                tops.RemoveAll(runs.SelectMany(run => run).Contains);
                Rivals = runs.Count > 1 ? runs : Rivals;
            }
        }

        for (int count = 2; count <= tops.Count - 2 && Rivals.Count == 0; count++)
        {
            // Two ways to part one population need not come with its total.
            CountVariable[] first = [.. tops.Take(count)];
            var sum = new CountVariable(
                -1,
                "",
                [.. Enumerable.Range(0, first[0].Sample.Length).Select(row => first.Sum(one => one.Sample[row]))]
            );
            var others = tops.Skip(count).ToList();
            Rivals =
                2 * sum.Total <= 1.01 * tops.Sum(one => one.Total)
                && Best(sum, others, 0, _ => (0.01, OfRun.Gain), false) is { } run
                    ? [first, run]
                    : [];
        }
    }

    public IEnumerable<CountVariable> Sums => parts.Keys;

    /// <summary>Runs that add up to the same numbers, if there are any.</summary>
    public List<CountVariable[]> Rivals { get; } = [];

    public IEnumerable<CountVariable> Leaves(IEnumerable<CountVariable> run) =>
        run.SelectMany(top => parts.TryGetValue(top, out CountVariable[]? own) ? Leaves(own) : [top])
            .OrderBy(leaf => leaf.Index);

    /// <summary>The runs of neighbouring variables, no two overlapping, that add up to one.</summary>
    /// <param name="whole">The one.</param>
    /// <param name="isNamed">Whether its name says that it is a total, so that a fit needs no more evidence.</param>
    public List<CountVariable[]> RunsOf(CountVariable whole, bool isNamed)
    {
        List<CountVariable> others = [.. tops.Where(one => one != whole)];
        List<CountVariable[]> runs = [];
        IEnumerable<CountVariable[]> fits = Enumerable
            .Range(0, others.Count)
            .Select(start => Best(whole, others, start, count => count == others.Count ? OfAll : OfRun, isNamed))
            .OfType<CountVariable[]>();
        foreach (CountVariable[] run in fits.OrderBy(run => Miss(whole, run, 1)))
        {
            runs.AddRange(runs.Exists(taken => taken.Intersect(run).Any()) ? [] : [run]);
        }

        return runs;
    }

    /// <summary>
    /// Variables anywhere that add up to one exactly, if few enough are small enough to try every set.
    /// </summary>
    private CountVariable[]? Scattered(CountVariable whole)
    {
        List<CountVariable> small = tops.FindAll(one =>
            one != whole && one.Total > 0 && one.Sample.Zip(whole.Sample).All(pair => pair.First <= pair.Second)
        );
        return Enumerable
            .Range(0, small.Count <= MostScattered ? 1 << small.Count : 0)
            .Select(set => small.Where((_, k) => ((set >> k) & 1) != 0).ToArray())
            .FirstOrDefault(set =>
                set.Length > 1 && Miss(whole, set, 1, Exact) < Exact && IsTelling(whole, set, 0, 0, isAll: false)
            );
    }

    /// <summary>The run from one variable on that fits best, and the longest of those; or null.</summary>
    private static CountVariable[]? Best(
        CountVariable whole,
        List<CountVariable> others,
        int start,
        Func<int, (double Miss, double Gain)> limits,
        bool isNamed
    )
    {
        (double Miss, CountVariable[]? Run) best = (1, null);
        double total = others[start].Total;
        for (int count = 2; start + count <= others.Count && total <= 1.2 * whole.Total; count++)
        {
            total += others[start + count - 1].Total;
            var (most, gain) = limits(count);
            if (Math.Abs(total - whole.Total) <= most * whole.Total
                && CollectionsMarshal.AsSpan(others).Slice(start, count) is var run
                && Miss(whole, run, 1, most) is var miss && miss <= Math.Min(most, best.Miss)
                && (isNamed || IsTelling(whole, [.. run], miss, gain, isAll: most == OfAll.Miss)))
            {
                best = (miss, [.. run]);
            }
        }

        return best.Run;
    }

    // A few small numbers can add up by luck, and so can the counts of classes that have the same mix everywhere.
    private static bool IsTelling(CountVariable whole, CountVariable[] run, double miss, double gain, bool isAll)
    {
        int rows = whole.Sample.Count(value => value > 0);
        double single = run.Where(part => part.Total > 0).Min(part => Miss(whole, [part], whole.Total / part.Total));
        return miss < Exact
            ? (rows >= 10 && isAll)
                || (
                    single > Exact
                    && (rows >= 10 || (rows >= 3 && whole.Sample.Sum(value => Math.Log2(1 + value)) >= 18))
                )
            : (rows >= 8 && miss <= gain * single)
                || (rows >= 4 && (rows - 1) * Math.Log2(single / miss) >= (isAll ? 12 : 16));
    }

    /// <summary>Σ |whole − scale · Σ parts| / Σ whole, or any value above the most that is of interest.</summary>
    private static double Miss(CountVariable whole, ReadOnlySpan<CountVariable> run, double scale, double most = 2)
    {
        double miss = 0;
        for (int row = 0; row < whole.Sample.Length && miss <= most * whole.Total; row++)
        {
            double sum = 0;
            foreach (CountVariable part in run)
            {
                sum += part.Sample[row];
            }

            miss += Math.Abs(whole.Sample[row] - (scale * sum));
        }

        return miss / whole.Total;
    }
}
