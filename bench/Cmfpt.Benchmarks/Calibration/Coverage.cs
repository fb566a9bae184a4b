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
    /// <summary>For each entry of τ̃ that has an error, the stated one over the real one, in rising order.</summary>
    public double[] Widths { get; init; } = [];

    /// <summary>The same of xi_debiased.</summary>
    public double XiWidth { get; init; }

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
                Horizon = scenario.Horizon,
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
        var misses = new Miss?[runs][];
        Parallel.For(
            0,
            runs,
            run =>
            {
                PassageResult result = Run(scenario, samples, (seed << 20) + (ulong)run + 1, precision, threads: 1);
                Miss?[] entries =
                [
                    .. pairs.Select(pair =>
                        result.IsErrorTrusted(pair.Source, pair.Target)
                            ? Miss.Of(Entry(result, pair), Entry(truth, pair))
                            : null
                    ),
                ];
                misses[run] =
                [
                    .. entries,
                    result.IsErrorTrusted(last, last - 1) && result.IsErrorTrusted(last - 1, last)
                        ? Miss.Of(Polarised(result), index)
                        : null,
                    entries.Contains(null) ? null : Miss.Of(Segregation.Of(result).XiDebiased, xi),
                ];
            }
        );
        Miss?[][] byEntry = [.. pairs.Select((_, pair) => Array.ConvertAll(misses, run => run[pair]))];
        Miss?[] all = [.. byEntry.SelectMany(entry => entry)],
            ofXi = Array.ConvertAll(misses, run => run[^1]);
        return new(
            Share(all),
            1 - (byEntry.Max(entry => entry.Count(one => one is { IsCovered: false })) / (double)runs),
            all.Count(one => one is null) / (double)all.Length,
            Share(Array.ConvertAll(misses, run => run[^2])),
            Share(ofXi)
        )
        {
            Widths = [.. byEntry.Select(Width).Where(double.IsFinite).Order()],
            XiWidth = Width(ofXi),
        };

        Estimate Polarised(PassageResult result) =>
            Studies.Polarisation.Between(result, result.Classes[last - 1], result.Classes[last]).Index;
    }

    private static Estimate Entry(PassageResult result, (int Source, int Target) pair) =>
        new(
            result.TauNormalised[pair.Source, pair.Target],
            result.TauNormalisedStandardError[pair.Source, pair.Target]
        );

    private static double Share(Miss?[] misses) =>
        Judged(misses) is { Length: > 0 } judged ? judged.Average(one => one.IsCovered ? 1 : 0) : double.NaN;

    /// <summary>The stated error over the real one, both as root mean squares. NaN for an exact value.</summary>
    private static double Width(Miss?[] misses) =>
        Judged(misses) is var judged && judged.Any(one => one.Stated > one.Tolerance)
            ? Math.Sqrt(judged.Sum(one => one.Stated * one.Stated) / judged.Sum(one => one.Real * one.Real))
            : double.NaN;

    /// <summary>Those that were not flagged; none if they are under a tenth.</summary>
    private static Miss[] Judged(Miss?[] misses) =>
        misses.OfType<Miss>().ToArray() is var judged && 10 * judged.Length >= misses.Length ? judged : [];

    /// <summary>A run against the long one, which has a small error of its own. Each solve has a tolerance.</summary>
    private sealed record Miss(double Real, double Stated, double Tolerance)
    {
        public bool IsCovered => Real <= (1.96 * Stated) + Tolerance;

        public static Miss Of(Estimate found, Estimate truth) =>
            new(
                Math.Abs(found.Value - truth.Value),
                double.Hypot(found.StandardError, truth.StandardError),
                1e-7 * Math.Abs(truth.Value)
            );
    }
}
