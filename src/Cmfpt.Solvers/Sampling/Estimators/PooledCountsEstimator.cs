using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>The null mean of exchangeable class counts. Sources are pooled, and targets share their solves.</summary>
/// <remarks>
/// A class of m nodes is on any m nodes with the same chance, whichever class it is. So a target β can use the solves
/// for every class γ, with weight P_β(m_γ) / Σ_δ P_δ(m_γ). Its own sum of times less that weighted sum has mean zero,
/// and so has each weighted control less β's mean; these become controls beside its own.
/// </remarks>
internal sealed class PooledCountsEstimator(int samples, MeanLayout layout, ControlSet set, OutsideShares sources)
    : CountsEstimator(samples, layout, set)
{
    private const int Difference = 2 * (ControlSet.Reciprocal + 1);

    // The sum of the times outside each [target][lane], and Σ_δ P_δ of its size.
    private readonly double[] outside = new double[layout.Classes * Block.Lanes],
        allChances = new double[layout.Classes * Block.Lanes];
    private int[] targets = [];

    protected override int ControlCount => 1 + (2 * Controls!.Count);

    /// <summary>A bit for each place of a control: its own, and the shared one.</summary>
    public static int Places(int control) => 3 << Place(control);

    public override void Add(int target, LabelBlock labels, BlockTimes times, Statistic statistic)
    {
        double[] weights = sources.Weights(labels, target),
            pooled = new double[Block.Lanes];
        foreach (int sample in Block.Each(times.Lanes))
        {
            var (steps, weight) = statistic.Outside(sample, target);
            (outside[(target * Block.Lanes) + sample], pooled[sample]) = (steps, steps / weight);
        }

        Sum(target, times.Lanes, (sample, source) =>
            source == target
                ? AsDrawn(statistic, sample, source)
                : Of(pooled[sample], weights[sources.At(sample, source)])
        );
    }

    public override SampleSums Finish(SolveRecord record)
    {
        targets = [.. Targets];
        for (int at = 0; at < allChances.Length; at++)
        {
            allChances[at] = targets.Sum(target => Chance(target, at));
        }

        return base.Finish(record);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddControls(Span<double> controls, int sample, int target)
    {
        int own = (target * Block.Lanes) + sample;
        ReadOnlySpan<double> means = Controls!.Means(target);
        controls[Difference] += outside[own];
        for (int k = 0; k < means.Length; k++)
        {
            controls[Place(k)] += ControlsAt(own)[k] - means[k];
            controls[Place(k) + 1] -= means[k];
        }

        foreach (int other in targets)
        {
            int at = (other * Block.Lanes) + sample;
            if (ControlsAt(at)[0] > 0 && Chance(target, at) is > 0 and double chance)
            {
                controls[Difference] -= chance / allChances[at] * outside[at];
                for (int k = 0; k < means.Length; k++)
                {
                    controls[Place(k) + 1] += chance / allChances[at] * ControlsAt(at)[k];
                }
            }
        }
    }

    // Each shared control follows the target's own, and the difference follows those that account for its long tail.
    private static int Place(int control) => (2 * control) + (control > ControlSet.Reciprocal ? 1 : 0);

    // The first control of class counts is the size.
    private double Chance(int target, int at) => Controls!.Laws![target].Chance((int)ControlsAt(at)[0]);
}
