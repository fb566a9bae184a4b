using System.Numerics;

namespace Cmfpt.Solvers;

/// <summary>
/// Westfall and Young's max-T over the pairs of different classes: for each pair, the shuffles whose largest |z|
/// reaches that pair's observed |z|. z is of the logarithm of the tested value, which tames the tails of rare classes.
/// Immutable.
/// </summary>
/// <remarks>
/// A z needs the spread of many shuffles, so they are held until a group is full. That group is then standardised
/// together with the observed labelling, which keeps the two exchangeable, and only its counts stay. Groups are nodes
/// of the tree of sums, so every split into shards makes the same ones. An exact null is listed in order, so no
/// part of it is a fair group: it is one group, or else is standardised by a <see cref="Pilot"/>.
/// </remarks>
/// <param name="GroupSize">The shuffles in a group.</param>
/// <param name="Shuffles">All the shuffles, counted or not.</param>
/// <param name="Open">log(shuffled / observed) of each [target][source], in the shuffles not yet counted.</param>
/// <param name="Keeps">How many of those stay once they are counted; 0 unless they start the run.</param>
/// <param name="First">Those that stayed, for other statistics to use.</param>
/// <param name="Reached">The count for each [target][source], or −1 if it cannot be tested. Empty before any.</param>
/// <param name="Slack">The gap within which two logarithms tie.</param>
internal sealed record MaxT(
    int GroupSize,
    int Shuffles,
    float[][] Open,
    int Keeps,
    float[][] First,
    int[] Reached,
    double Slack
)
{
    /// <summary>The relative rounding of a stored logarithm, with room to spare.</summary>
    public const double Rounding = 1e-6;

    // The logarithms that a group may hold, unless that leaves it too few shuffles.
    private const int Room = 1 << 24;

    /// <summary>
    /// Random shuffles that stand in for an exact null that is too long to hold. They do not depend on which of its
    /// labellings was observed, so the test stays exact.
    /// </summary>
    public float[][] Pilot { get; init; } = [];

    /// <summary>A fair sample of the shuffles: the first ones, or all while none is counted.</summary>
    public float[][] Kept => Pilot.Length > 0 ? Pilot : First.Length > 0 ? First : Open;

    /// <summary>Of one block.</summary>
    public static MaxT Of(Design design, int block, float[][] logs, double slack, float[][] pilot)
    {
        int fit = Room / design.Classes.Names.Count / design.Classes.Names.Count,
            size = 1 << BitOperations.Log2((uint)Math.Clamp(fit, 32, 2048)),
            keeps = block == 0 ? Math.Clamp(fit, 20, 1024) : 0;
        bool isWhole = design.IsNullExact && pilot.Length == 0;
        return new(isWhole ? int.MaxValue : size, logs.Length, logs, keeps, [], [], slack) { Pilot = pilot };
    }

    public MaxT Then(MaxT later)
    {
        MaxT both = this with
        {
            GroupSize = Math.Min(GroupSize, later.GroupSize),
            Pilot = Pilot.Length > 0 ? Pilot : later.Pilot,
            Shuffles = Shuffles + later.Shuffles,
            Open = [.. Open, .. later.Open],
            Reached = Sum(Reached, later.Reached),
            Slack = Math.Max(Slack, later.Slack),
        };
        return both.Open.Length >= both.GroupSize ? both.Counted(holdsObserved: false) : both;
    }

    /// <summary>Counts the open shuffles. A last, short group is standardised with the first shuffles too.</summary>
    /// <param name="holdsObserved">Whether the observed labelling is one of the shuffles already.</param>
    public MaxT Counted(bool holdsObserved)
    {
        if (Open.Length == 0)
        {
            return this;
        }

        float[][] rows = [.. Open, .. Pilot.Length > 0 ? Pilot : First];
        int pairs = Open[0].Length,
            classes = (int)Math.Sqrt(pairs);
        int[] reached = new int[pairs];
        double[] observed = new double[pairs],
            largest = new double[Open.Length],
            values = new double[rows.Length];
        for (int pair = 0; pair < pairs; pair++)
        {
            bool isTested = pair % (classes + 1) != 0;
            for (int k = 0; k < values.Length; k++)
            {
                isTested &= !double.IsInfinity(values[k] = rows[k][pair]);
            }

            Moments logs = Moments.Of(values.AsSpan(Pilot.Length > 0 ? Open.Length : 0)),
                all = holdsObserved || Pilot.Length > 0 ? logs : logs + new Moments(1, 0, 0);
            reached[pair] = isTested && logs.Count > 0 ? 0 : -1;
            if (isTested)
            {
                double deviation = Math.Max(2 * Slack, Math.Sqrt(all.Squares / all.Count));
                observed[pair] = ((Math.Abs(all.Mean) * (1 - Rounding)) - (2 * Slack)) / deviation;
                for (int k = 0; k < largest.Length; k++)
                {
                    double z = Math.Abs(values[k] - all.Mean) / deviation;
                    largest[k] = z > largest[k] ? z : largest[k];
                }
            }
        }

        Array.Sort(largest);
        for (int pair = 0; pair < pairs; pair++)
        {
            reached[pair] +=
                reached[pair] < 0 ? 0 : largest.Length - CountBelow(largest, observed[pair] * (1 - Rounding));
        }

        return this with
        {
            Open = [],
            First = First.Length + Pilot.Length > 0 ? First : [.. Open.Take(Keeps)],
            Reached = Sum(Reached, reached),
        };
    }

    private static int[] Sum(int[] left, int[] right) =>
        left.Length == 0 ? right
        : right.Length == 0 ? left
        : [.. left.Select((count, pair) => count < 0 || right[pair] < 0 ? -1 : count + right[pair])];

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
