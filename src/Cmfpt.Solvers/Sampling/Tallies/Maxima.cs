using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Westfall and Young's max-T over the pairs of different classes: for each pair, the shuffles whose largest |z| reaches
/// that pair's observed |z|. z is of the logarithm of the tested value, which tames the tails of rare classes. Immutable.
/// </summary>
/// <remarks>
/// A z needs the spread of many shuffles, so they are held until a group is full. That group is then standardised
/// together with the observed labelling, which keeps the two exchangeable, and only its counts stay. Groups are nodes
/// of the <see cref="TallyTree"/>, so every split into shards makes the same ones.
/// </remarks>
/// <param name="GroupSize">The shuffles in a group.</param>
/// <param name="Shuffles">All the shuffles, counted or not.</param>
/// <param name="Open">log(shuffled / observed) of each [source][target], in the shuffles not yet counted.</param>
/// <param name="First">The same for the first of the shuffles that are counted, for other statistics to use.</param>
/// <param name="Logs">The spread of those logarithms in all that are counted; empty before any is.</param>
/// <param name="Reached">Their count for each pair; NaN for one that cannot be tested.</param>
/// <param name="Slack">The gap within which two logarithms tie.</param>
internal sealed record Maxima(
    int GroupSize,
    int Shuffles,
    float[][] Open,
    float[][] First,
    Spread[] Logs,
    double[] Reached,
    double Slack
)
{
    /// <summary>The relative rounding of a stored logarithm, with room to spare.</summary>
    public const double Rounding = 1e-6;

    private const int MostFirst = 1024;

    /// <summary>The first shuffles, or all while none is counted.</summary>
    public float[][] Kept => First.Length > 0 ? First : Open;

    /// <summary>An exact null is listed in order, so no part of it is a fair group.</summary>
    public static int GroupSizeFor(Design design) =>
        design.IsNullExact
            ? int.MaxValue
            : 1
                << BitOperations.Log2(
                    (uint)Math.Clamp((1 << 24) / design.Classes.Names.Count / design.Classes.Names.Count, 64, 2048)
                );

    public Maxima Then(Maxima later)
    {
        bool bothCounted = Logs.Length > 0 && later.Logs.Length > 0;
        Maxima counted = Logs.Length > 0 ? this : later,
            both =
                counted with
                {
                    Shuffles = Shuffles + later.Shuffles,
                    Open = [.. Open, .. later.Open],
                    Logs = bothCounted ? [.. Logs.Zip(later.Logs, (left, right) => left + right)] : counted.Logs,
                    Reached = bothCounted
                        ? [.. Reached.Zip(later.Reached, (left, right) => left + right)]
                        : counted.Reached,
                    Slack = Math.Max(Slack, later.Slack),
                };
        return both.Open.Length >= GroupSize ? both.Counted(holdsObserved: false) : both;
    }

    /// <summary>Counts the open shuffles. A last, short group is standardised with all before it.</summary>
    /// <param name="holdsObserved">Whether the observed labelling is one of the shuffles already.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Maxima Counted(bool holdsObserved)
    {
        if (Open.Length == 0)
        {
            return this;
        }

        int pairs = Open[0].Length,
            classes = (int)Math.Sqrt(pairs);
        var logs = new Spread[pairs];
        double[] reached = new double[pairs],
            observed = new double[pairs],
            largest = new double[Open.Length],
            values = new double[Open.Length];
        for (int pair = 0; pair < pairs; pair++)
        {
            bool isTested = pair % (classes + 1) != 0;
            for (int k = 0; k < values.Length; k++)
            {
                isTested &= !double.IsInfinity(values[k] = Open[k][pair]);
            }

            logs[pair] = (Logs.Length > 0 ? Logs[pair] : default) + Spread.Of(values);
            reached[pair] = !isTested || logs[pair].Count == 0 ? double.NaN : Logs.Length > 0 ? Reached[pair] : 0;
            Spread all = holdsObserved ? logs[pair] : logs[pair] + new Spread(1, 0, 0);
            if (isTested)
            {
                double deviation = Math.Max(2 * Slack, Math.Sqrt(all.Squares / all.Count));
                observed[pair] = ((Math.Abs(all.Mean) * (1 - Rounding)) - (2 * Slack)) / deviation;
                for (int k = 0; k < values.Length; k++)
                {
                    double z = Math.Abs(values[k] - all.Mean) / deviation;
                    largest[k] = z > largest[k] ? z : largest[k];
                }
            }
        }

        Array.Sort(largest);
        for (int pair = 0; pair < pairs; pair++)
        {
            reached[pair] += largest.Length - CountBelow(largest, observed[pair] * (1 - Rounding));
        }

        return new(GroupSize, Shuffles, [], First.Length > 0 ? First : [.. Open.Take(MostFirst)], logs, reached, Slack);
    }

    private static int CountBelow(double[] rising, double value)
    {
        int low = 0;
        for (int high = rising.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = rising[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
