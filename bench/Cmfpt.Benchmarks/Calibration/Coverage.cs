using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Benchmarks;

/// <summary>
/// How often ±1.96 standard errors cover the value of a very long run. An error that is flagged is left out.
/// </summary>
/// <param name="Entries">Over all entries of τ̃.</param>
/// <param name="Worst">The entry that is most often wrong without a flag: one less the share of such runs.</param>
/// <param name="Flagged">The share of entries that were flagged.</param>
/// <param name="Polarisation">Of the last two classes.</param>
/// <param name="Xi">xi_debiased, in the runs that flag nothing.</param>
internal sealed record Coverage(double Entries, double Worst, double Flagged, double Polarisation, double Xi)
{
    public static PassageResult Run(
        Scenario scenario,
        int samples,
        ulong seed,
        double? precision = null,
        int? threads = null
    ) =>
        PassageTimes.Analyse(
            scenario.Graph,
            scenario.Draw(new(0, 102, 0)),
            new()
            {
                Permutations = samples,
                Realisations = samples,
                Precision = precision,
                Seed = seed,
                Threads = threads,
                ShuffleWithin = scenario.Strata,
            }
        );

    public static Coverage Of(
        Scenario scenario,
        PassageResult truth,
        int runs,
        int samples,
        double? precision,
        ulong seed
    )
    {
        (int Source, int Target)[] pairs = [.. truth.Pairs()];
        int last = truth.Classes.Count - 1;
        var (index, xi) = (Polarised(truth), Segregation.Of(truth).XiDebiased);
        bool?[][] covered = new bool?[runs][];
        Parallel.For(
            0,
            runs,
            run =>
            {
                PassageResult result = Run(scenario, samples, (seed << 20) + (ulong)run + 1, precision, threads: 1);
                bool?[] entries =
                [
                    .. pairs.Select(pair =>
                        result.IsErrorTrusted(pair.Source, pair.Target)
                            ? Covers(Entry(result, pair), Entry(truth, pair))
                            : (bool?)null
                    ),
                ];
                covered[run] =
                [
                    .. entries,
                    result.IsErrorTrusted(last, last - 1) && result.IsErrorTrusted(last - 1, last)
                        ? Covers(Polarised(result), index)
                        : null,
                    entries.Contains(null) ? null : Covers(Segregation.Of(result).XiDebiased, xi),
                ];
            }
        );
        bool?[] all = [.. covered.SelectMany(run => run[..pairs.Length])];
        return new(
            Share(all),
            1 - pairs.Select((_, pair) => covered.Count(run => run[pair] == false) / (double)runs).Max(),
            all.Count(one => one is null) / (double)all.Length,
            Share(covered.Select(run => run[^2])),
            Share(covered.Select(run => run[^1]))
        );

        Estimate Polarised(PassageResult result) =>
            Studies.Polarisation.Between(result, result.Classes[last - 1], result.Classes[last]).Index;
    }

    private static Estimate Entry(PassageResult result, (int Source, int Target) pair) =>
        new(
            result.TauNormalised[pair.Source, pair.Target],
            result.TauNormalisedStandardError[pair.Source, pair.Target]
        );

    // The long run has a small error of its own, and each solve its tolerance.
    private static bool Covers(Estimate found, Estimate truth) =>
        Math.Abs(found.Value - truth.Value)
        <= (1.96 * double.Hypot(found.StandardError, truth.StandardError)) + (1e-7 * Math.Abs(truth.Value));

    /// <summary>NaN where fewer than a tenth were judged.</summary>
    private static double Share(IEnumerable<bool?> covered) =>
        covered.Count(one => one is not null) is var judged && 10 * judged >= covered.Count()
            ? covered.Count(one => one == true) / (double)judged
            : double.NaN;
}
