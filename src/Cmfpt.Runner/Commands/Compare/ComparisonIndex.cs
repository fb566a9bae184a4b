using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>A number by which systems can be ranked, and where a saved result keeps it.</summary>
/// <param name="Name">As the flags and the outputs spell it.</param>
/// <param name="Title">In words.</param>
/// <param name="Neutral">Its value where classes mix as by chance; NaN if it has none.</param>
/// <param name="Find">Takes it from a system. Its value is NaN if the system lacks it.</param>
internal sealed record ComparisonIndex(string Name, string Title, double Neutral, Func<SavedResult, Estimate> Find)
{
    public const string Choices =
        "polarisation, ratio, ratio-size-free, mean, pair:A,B, xi, xi-plain, xi-median, moran, gini, assortativity or "
        + "theil-h";

    /// <summary>The key of a sample's result that has the number of classes in its whole table.</summary>
    public const string TableClasses = "table_classes";
    private const string Dynamic = "dynamic-",
        Pair = "pair:";
    private static readonly Estimate Undefined = new(double.NaN, double.NaN);
    private static readonly string[] Defaults = ["xi", "dynamic-xi", "polarisation", "mean"];

    /// <summary>The part of its error that is the survey's own; NaN if the counts were not resampled.</summary>
    public required Func<SavedResult, double> SurveyError { get; init; }

    public bool IsXi => Name.Replace(Dynamic, "", StringComparison.Ordinal) is "xi" or "xi-plain" or "xi-median";

    /// <summary>Whether it is worked out from the classes, with no shuffles.</summary>
    public bool IsExact =>
        Name.Replace(Dynamic, "", StringComparison.Ordinal) is "moran" or "gini" or "assortativity" or "theil-h";

    /// <summary>The analysis that the index comes from.</summary>
    public SavedAnalysis? AnalysisOf(SavedResult system) =>
        Name.StartsWith(Dynamic, StringComparison.Ordinal) ? system.Dynamic : system.Main;

    /// <summary>
    /// About the value that sampling noise alone would give; NaN for an index that noise does not push up.
    /// </summary>
    public double NoiseFloor(SavedResult system) =>
        IsXi ? AnalysisOf(system)?.Number("xi_noise_floor") ?? double.NaN : double.NaN;

    /// <summary>The ⟨ξ⟩ that was tested, its mean in shuffled systems and its p-value; NaN for none.</summary>
    public (double Tested, double Chance, double P) Test(SavedResult system) =>
        IsXi && !Name.EndsWith("median", StringComparison.Ordinal) && AnalysisOf(system) is { } saved
            ? (saved.Number("xi_tested"), saved.Number("xi_chance"), saved.Number("xi_p"))
            : (double.NaN, double.NaN, double.NaN);

    /// <summary>Whether a system's value still has the bias of sampling noise.</summary>
    public bool IsBiased(SavedResult system) => IsXi && Find(system).Value != AnalysisOf(system)?.Number("xi_debiased");

    /// <exception cref="UsageException">There is no such index.</exception>
    public static ComparisonIndex Parse(string flag, string name)
    {
        bool dynamic = name.StartsWith(Dynamic, StringComparison.Ordinal);
        string bare = dynamic ? name[Dynamic.Length..] : name,
            moran = dynamic ? "moran_median" : "moran_row_normalised_median",
            gini = dynamic ? "gini_weighted_median" : "gini_median";
        return bare switch
        {
            "polarisation" => Make(
                "polarisation",
                1,
                one =>
                    Stored(one, "polarisation.index") is var stored
                    && double.IsNaN(stored.Value)
                    && one.TauNormalised.Size == 2
                    && double.IsNaN(one.Number(TableClasses))
                        ? Mean(one)
                        : stored
            ),
            "ratio" => Make("the majority-to-minority ratio", 1, one => Stored(one, "polarisation.ratio")),
            "ratio-size-free" => Make("the size-free ratio", 1, one => Stored(one, "polarisation.ratio_size_free")),
            "mean" => Make("mean normalised time", 1, Mean),
            "xi" => Make(
                "segregation ⟨ξ⟩",
                double.NaN,
                one => Stored(one, double.IsNaN(one.Number("xi_debiased")) ? "xi" : "xi_debiased"),
                ofCity: true
            ),
            "xi-plain" => Make("segregation ⟨ξ⟩, not debiased", double.NaN, one => Stored(one, "xi"), ofCity: true),
            "xi-median" => Make("segregation, median ξ", double.NaN, one => Stored(one, "xi_median"), ofCity: true),
            "moran" => Make("Moran's I", 0, one => new(one.Number(moran), 0), ofCity: true),
            "gini" => Make("spatial Gini", double.NaN, one => new(one.Number(gini), 0), ofCity: true),
            "assortativity" => Make("assortativity", 0, one => new(one.Number("baselines.assortativity"), 0)),
            "theil-h" => Make("Theil's H", 0, one => new(one.Number("baselines.theil_h"), 0)),
            var pair
                when pair.StartsWith(Pair, StringComparison.Ordinal) && pair.Contains(',', StringComparison.Ordinal) =>
                Make($"normalised time {pair[Pair.Length..]}", 1, one => Between(one, pair[Pair.Length..])),
            _ => throw new UsageException(
                $"{Flag(flag)} takes {Choices}, with {Dynamic} before it for a city's commuting; not \"{name}\"."
            ),
        };

        ComparisonIndex Make(string title, double neutral, Func<SavedAnalysis, Estimate> find, bool ofCity = false) =>
            new(
                name,
                (
                    dynamic ? "dynamic "
                    : ofCity ? "residential "
                    : ""
                ) + title,
                neutral,
                system =>
                    Layer(system) is not { } analysis ? Undefined
                    : analysis.HasSurvey() ? find(analysis).WithError(Surveyed(analysis))
                    : find(analysis)
            )
            {
                SurveyError = system => Layer(system) is { } analysis ? Surveyed(analysis) : double.NaN,
            };

        SavedAnalysis? Layer(SavedResult system) => dynamic ? system.Dynamic : system.Main;

        double Surveyed(SavedAnalysis one) =>
            bare.StartsWith(Pair, StringComparison.Ordinal)
                ? Pairs(one.TauNormalised)
                    .Zip(one.List("survey.tau_normalised_se"))
                    .Where(pair => IsNamed(one, pair.First, bare[Pair.Length..]))
                    .Select(pair => pair.Second)
                    .FirstOrDefault(double.NaN)
                : one.Number($"survey.{SurveyKey(one)}_se");

        string SurveyKey(SavedAnalysis one) =>
            bare switch
            {
                "polarisation" when one.TauNormalised.Size == 2 => "mean",
                "xi-plain" => "xi",
                "moran" => moran,
                "gini" => gini,
                _ => bare.Replace('-', '_'),
            };
    }

    /// <summary>Names between commas, of which a pair takes two.</summary>
    public static IReadOnlyList<ComparisonIndex> ParseList(string flag, string? names)
    {
        List<ComparisonIndex> indices = [];
        for (Queue<string> words = new(names?.Split(',') ?? []); words.TryDequeue(out string? word);)
        {
            bool isPair = word.Contains(Pair, StringComparison.Ordinal) && words.Count > 0;
            indices.Add(Parse(flag, isPair ? $"{word},{words.Dequeue()}" : word.Trim()));
        }

        return indices;
    }

    /// <summary>
    /// The most particular index that over half of the systems have; failing that, the one that the most have.
    /// </summary>
    public static ComparisonIndex Default(IReadOnlyList<SavedResult> systems) =>
        Defaults
            .Select(name => Parse("--index", name))
            .MaxBy(index => Math.Min(index.Holders(systems), (systems.Count / 2) + 1))!;

    /// <summary>Dynamic segregation beside residential, as in the paper, if two systems have it.</summary>
    public ComparisonIndex? DefaultPartner(IReadOnlyList<SavedResult> systems) =>
        Name == "xi" && Parse("--versus", "dynamic-xi") is var partner && partner.Holders(systems) > 1 ? partner : null;

    public int Holders(IEnumerable<SavedResult> systems) => systems.Count(system => !double.IsNaN(Find(system).Value));

    /// <summary>Roll calls have an error from their resampling, beside which that of the shuffles is nothing.</summary>
    private static Estimate Stored(SavedAnalysis analysis, string key) =>
        new(
            analysis.Number(key),
            double.MaxNumber(analysis.Number(key + "_se"), analysis.Number(key + "_resampled_se"))
        );

    private static Estimate Entry(SavedAnalysis analysis, int source, int target) =>
        new(analysis.TauNormalised[source, target], analysis.TauNormalisedStandardError[source, target]);

    private static Estimate Mean(SavedAnalysis analysis) =>
        Ranking.Mean([
            .. Pairs(analysis.TauNormalised)
                .Where(pair => pair.Source != pair.Target)
                .Select(pair => Entry(analysis, pair.Source, pair.Target)),
        ]);

    // A class's name may hold a comma, so the text is matched whole and never split.
    private static bool IsNamed(SavedAnalysis analysis, (int Source, int Target) pair, string names) =>
        names == $"{analysis.TauNormalised.Classes[pair.Source]},{analysis.TauNormalised.Classes[pair.Target]}";

    private static Estimate Between(SavedAnalysis analysis, string names) =>
        Pairs(analysis.TauNormalised)
            .Where(pair => IsNamed(analysis, pair, names))
            .Select(pair => Entry(analysis, pair.Source, pair.Target))
            .FirstOrDefault(Undefined);

    private static IEnumerable<(int Source, int Target)> Pairs(ClassMatrix matrix) =>
        Enumerable.Range(0, matrix.Size * matrix.Size).Select(pair => Math.DivRem(pair, matrix.Size));
}
