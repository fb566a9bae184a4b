namespace Cmfpt.Solvers;

/// <summary>
/// The one control of format 1. For the null return times of fixed classes, releases up to 0.1.0 stored the class's
/// share of all strength as b, where b is now 1. Samples of format 1 have no other control, so when they are loaded
/// their mean is corrected by its regression on this one.
/// </summary>
internal static class FormatOneControl
{
    /// <summary>Takes the control out of a state just read. A shard keeps it, for one slope over all.</summary>
    public static SampleState TakeOut(SampleState state)
    {
        Comoments[] returns = state.Design.IsRealised || state.Null.Samples == 0 ? [] : Returns(state);
        if (Array.TrueForAll(returns, one => one.Count == 0 || one is { MeanB: 1, SumBB: 0 }))
        {
            return state;
        }

        state = Changed(state, (_, sums) => sums with { MeanB = Math.Sign(sums.Count), SumAB = 0, SumBB = 0 });
        return state.ShardCount == 1 ? Apply(state, [returns]) : state with { FormatOneReturns = returns };
    }

    /// <summary>Corrects the return times, if some samples are of format 1 and all had the control.</summary>
    /// <param name="state">A whole run, or merged shards.</param>
    /// <param name="shards">For each shard and class, the moments of the return time and its control.</param>
    public static SampleState Apply(SampleState state, List<Comoments[]> shards)
    {
        if (state.Design.IsNullExact || state.Null.Nodes.All(node => node.Sums.MaxT is not null))
        {
            return state;
        }

        double[] sizes = state.Design.Classes.Sizes();
        var fits = (
            from own in sizes.Index()
            let all = shards.Aggregate(default(Comoments), (sum, shard) => sum + shard.ElementAtOrDefault(own.Index))
            select Fit(all, own.Item / sizes.Sum(), state.Null.Samples)
        ).ToArray();
        return Changed(
            state,
            (target, sums) =>
                fits[target] is { } fit ? sums with { MeanA = fit.Mean, SumAA = sums.Count * fit.Variance } : sums
        );
    }

    /// <summary>The corrected mean, and the variance that gives plain samples its error. Null for no gain.</summary>
    private static (double Mean, double Variance)? Fit(Comoments sums, double knownMean, int samples)
    {
        var (count, meanA, meanB, aa, ab, bb) = sums;
        double miss = meanB - knownMean,
            slope = ab / bb,
            variance = Math.Max(0, aa - (slope * ab)) / (count - 2) * ((1 / count) + (miss * miss / bb)) * (count - 1);

        // A control far from its mean has a rare large value that was never drawn, and the line would be extrapolated.
        bool isSound =
            count == samples
            && count >= 30
            && bb > 1e-20 * count * knownMean * knownMean
            && miss * miss < 16 * bb / count / count;
        return isSound && variance < aa / count ? (meanA - (slope * miss), variance) : null;
    }

    private static Comoments[] Returns(SampleState state) =>
        [
            .. state.Design.Classes.Names.Select((_, target) =>
                state.Null.Nodes.Aggregate(
                    default(Comoments),
                    (all, node) => all + node.Sums.Means[ReturnSlot(state.Design, target)].Terms
                )
            ),
        ];

    private static int ReturnSlot(Design design, int target) => design.Layout(Series.Null).At(new(target, target));

    private static SampleState Changed(SampleState state, Func<int, Comoments, Comoments> change)
    {
        return state with { Null = new(state.Null.Nodes.ConvertAll(node => node with { Sums = Of(node.Sums) })) };

        SampleSums Of(SampleSums sums)
        {
            RatioSums[] means = [.. sums.Means];
            for (int target = 0; target < sums.Solved.Length; target++)
            {
                ref RatioSums own = ref means[ReturnSlot(state.Design, target)];
                own = own with { Terms = change(target, own.Terms) };
            }

            return sums with { Means = means };
        }
    }
}
