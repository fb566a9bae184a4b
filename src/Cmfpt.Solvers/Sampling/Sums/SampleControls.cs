using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>The controls of each sample and target of a block, less their means.</summary>
/// <remarks>
/// In the null model of class counts, a class of m nodes is on any m nodes with the same chance, whichever class it is.
/// So a target β can use the solves for every class γ, with weight P_β(m_γ) / Σ_δ P_δ(m_γ). Its own sum of times less
/// that weighted sum has mean zero, and so has each weighted control less β's mean; these become controls too.
/// </remarks>
internal sealed class SampleControls
{
    private const int Difference = 2 * (ControlSet.Reciprocal + 1);

    private readonly BlockSums sums;
    private readonly ControlSet? set;
    private readonly double[]? outside;
    private readonly int[] targets = [];
    private readonly double[] allChances = [];

    /// <param name="sums">The block.</param>
    /// <param name="outside">
    /// If the classes share their solves, the sum of the times outside each [target][lane].
    /// </param>
    public SampleControls(BlockSums sums, double[]? outside)
    {
        (this.sums, set, this.outside) = (sums, sums.ControlSet, outside);
        if (outside is not null && set?.Laws is { } laws)
        {
            targets = [.. Enumerable.Range(0, laws.Length).Except(sums.Stopped)];
            allChances = [.. outside.Select((_, at) => targets.Sum(target => laws[target].Chance((int)Values(at)[0])))];
        }
    }

    public static int Count(ControlSet? set, bool isShared) =>
        set is null ? 0
        : isShared ? 1 + (2 * set.Count)
        : set.Count;

    /// <summary>A bit for each place of a control: its own, and the shared one if there is one.</summary>
    public static int Places(int control, bool isShared) => (isShared ? 3 : 1) << Place(control, isShared);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> controls, int sample, int target)
    {
        if (set is null)
        {
            return;
        }

        int own = (target * Block.Lanes) + sample;
        ReadOnlySpan<double> means = set.Means(target);
        for (int k = 0; k < means.Length; k++)
        {
            controls[Place(k, outside is not null)] += Values(own)[k] - means[k];
        }

        if (outside is null)
        {
            return;
        }

        controls[Difference] += outside[own];
        for (int k = 0; k < means.Length; k++)
        {
            controls[Place(k, outside is not null) + 1] -= means[k];
        }

        foreach (int other in targets)
        {
            int at = (other * Block.Lanes) + sample;
            if (Values(at)[0] > 0 && set.Laws![target].Chance((int)Values(at)[0]) is > 0 and double chance)
            {
                controls[Difference] -= chance / allChances[at] * outside![at];
                for (int k = 0; k < means.Length; k++)
                {
                    controls[Place(k, outside is not null) + 1] += chance / allChances[at] * Values(at)[k];
                }
            }
        }
    }

    // Each shared control follows the target's own, and the difference follows those that account for its long tail.
    private static int Place(int control, bool isShared) =>
        !isShared ? control : (2 * control) + (control > ControlSet.Reciprocal ? 1 : 0);

    // The first control of class counts is the size.
    private ReadOnlySpan<double> Values(int at) => sums.Controls.AsSpan(at * set!.Count, set.Count);
}
