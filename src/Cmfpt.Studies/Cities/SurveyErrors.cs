using Cmfpt.Solvers;
using MathNet.Numerics.Statistics;

namespace Cmfpt.Studies;

/// <summary>
/// The standard errors that a <see cref="Survey"/> alone gives to the indices. Each resample is analysed twice, with
/// two seeds. The two values share the survey's error but not the noise of their shuffles and realisations, so their
/// covariance over the resamples is the survey's variance. NaN is undefined.
/// </summary>
public sealed class SurveyErrors
{
    private const int FewestSamples = 32,
        FirstRealisations = 128;

    private readonly Draw[] draws;

    private SurveyErrors(Survey survey, Draw[] draws, int samples) =>
        (PeoplePerResponse, this.draws, Samples) = (survey.PeoplePerResponse, draws, samples);

    /// <summary>The number of resamples.</summary>
    public int Resamples => draws.Length;

    /// <summary>That of the survey.</summary>
    public double PeoplePerResponse { get; }

    /// <summary>The realisations in each analysis of a resample, or the shuffles where there are none.</summary>
    public int Samples { get; }

    /// <summary>Of ⟨ξ⟩, plain or debiased.</summary>
    public double Xi => Of(Discrepancy.Mean);

    /// <summary>Of the median ξ.</summary>
    public double XiMedian => Of(Discrepancy.MedianOverClasses);

    /// <summary>Of the mean τ̃ between different classes.</summary>
    public double MeanTime => Of(MeanBetween);

    /// <summary>Of each τ̃.</summary>
    public ClassMatrix TauNormalised => new(draws[0].First.Classes, (source, target) => Of(tau => tau[source, target]));

    /// <summary>Of <see cref="CityResult.MedianIndices"/>.</summary>
    public SpatialIndices MedianIndices =>
        SpatialIndices.Each(index => draws.Select(draw => index(draw.Indices)).StandardDeviation());

    /// <summary>Of <see cref="Baselines.Assortativity"/>.</summary>
    public double Assortativity => draws.Select(draw => draw.Baselines.Assortativity).StandardDeviation();

    /// <summary>Of <see cref="Baselines.TheilH"/>.</summary>
    public double TheilH => draws.Select(draw => draw.Baselines.TheilH ?? double.NaN).StandardDeviation();

    /// <summary>
    /// Resamples a survey. The analyses start small, and grow until their noise is below the survey's error or the two
    /// of a resample are together as large as that of <paramref name="result"/>.
    /// </summary>
    /// <param name="result">The analysis of the real counts.</param>
    /// <param name="survey">Those counts.</param>
    /// <param name="resamples">At least <see cref="Survey.FewestResamples"/>.</param>
    /// <param name="prepare">Makes a network of counts as the result's was, with any quantiles and workers.</param>
    /// <param name="options">Those of the result.</param>
    /// <param name="progress">Told of the resamples as they are done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">There are too few resamples, or no null model.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static SurveyErrors Find(
        PassageResult result,
        Survey survey,
        int resamples,
        Func<ClassCounts, Network> prepare,
        AnalysisOptions? options = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(survey);
        ArgumentNullException.ThrowIfNull(prepare);
        Require.Between(Survey.FewestResamples, 1_000_000, resamples, "The number of resamples");
        Require.NullModel(options ??= new(), "A survey's error");
        int most = Math.Max(FewestSamples, Math.Max(result.Permutations, result.Realisations) / 2);
        for (long wanted = result.Realisations > 0 ? FirstRealisations : FewestSamples; ; wanted *= 4)
        {
            int samples = 2 * wanted > most ? most : (int)wanted;
            var draws = new Draw[resamples];

            // One at a time, each on all the threads, so that the cap on memory holds.
            new Stage("Resampling the survey", progress, cancellation).Run(resamples, 1, () => 0, (index, _) =>
            {
                Network network = prepare(survey.Resample(options.Seed, (int)index));
                draws[index] = new(
                    Times(network, samples, 1),
                    Times(network, samples, 2),
                    Baselines.Of(network),
                    SpatialIndices.Median(SpatialIndices.Of(network))
                );
            });
            var errors = new SurveyErrors(survey, draws, samples);
            if (samples == most || !(errors.IsNoisy(Discrepancy.Mean) || errors.IsNoisy(MeanBetween)))
            {
                return errors;
            }
        }

        // All resamples have the same two seeds, so that the noise which they share does not vary among them.
        ClassMatrix Times(Network network, int samples, ulong turn)
        {
            AnalysisOptions brief = options with
            {
                // On Milwaukee's tracts a shuffle costs two realisations, and adds a quarter of the variance of one.
                Permutations = result.Realisations > 0 ? Math.Max(2 * FewestSamples, samples / 4) : samples,
                Realisations = samples,
                Seed = unchecked(options.Seed + turn),
                Precision = null,
                TestsNodes = false,
                StandardDeviations = false,
            };
            return Among(result.Classes, PassageTimes.Analyse(network, brief, null, cancellation).TauNormalised);
        }
    }

    /// <summary>Of any index of τ̃; 0 where noise hides it.</summary>
    public double Of(Func<ClassMatrix, double> index)
    {
        ArgumentNullException.ThrowIfNull(index);
        return Math.Sqrt(Math.Max(0, Variances(index).Survey));
    }

    /// <summary>Of <see cref="Polarisation.Index"/> and <see cref="Polarisation.Ratio"/>.</summary>
    public (double Index, double Ratio) Of(Polarisation polarisation)
    {
        ArgumentNullException.ThrowIfNull(polarisation);
        (string larger, string smaller) = (polarisation.Majority, polarisation.Minority);
        return (
            Of(tau => Polarisation.IndexOf(tau[larger, smaller], tau[smaller, larger])),
            Of(tau => Polarisation.RatioOf(tau[larger, smaller], tau[smaller, larger]))
        );
    }

    /// <summary>A resample may have lost a rare class.</summary>
    private static ClassMatrix Among(IReadOnlyList<string> classes, ClassMatrix tau)
    {
        int[] places = [.. classes.Select(name => tau.Classes.Contains(name) ? tau.IndexOf(name) : -1)];
        return new(
            classes,
            (one, other) => places[one] < 0 || places[other] < 0 ? double.NaN : tau[places[one], places[other]]
        );
    }

    private static double MeanBetween(ClassMatrix tau) =>
        Enumerable
            .Range(0, tau.Size)
            .SelectMany(source => tau.Row(source).ToArray().Where((_, target) => target != source))
            .Mean();

    private bool IsNoisy(Func<ClassMatrix, double> index) => Variances(index) is var (survey, noise) && noise > survey;

    private (double Survey, double Noise) Variances(Func<ClassMatrix, double> index)
    {
        double[] first = [.. draws.Select(draw => index(draw.First))],
            second = [.. draws.Select(draw => index(draw.Second))];
        return (first.Covariance(second), first.Zip(second, (one, other) => one - other).Variance() / 2);
    }

    private sealed record Draw(ClassMatrix First, ClassMatrix Second, Baselines Baselines, SpatialIndices Indices);
}
