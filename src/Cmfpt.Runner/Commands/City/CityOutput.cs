using System.Text.Json;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>One kind of segregation of a city.</summary>
/// <param name="Kind"><see cref="CityOutput.Residential"/> or <see cref="CityOutput.Dynamic"/>.</param>
/// <param name="Network">The graph that it is on.</param>
/// <param name="Result">What was found.</param>
internal sealed record CityLayer(string Kind, Network Network, CityResult Result)
{
    public string Name => IsResidential ? "Residential" : "Dynamic";

    public SurveyErrors? Survey { get; init; }

    /// <summary>A sentence on the survey's own error; null unless it was found.</summary>
    public string? SurveyNote => Survey is null ? null : SurveyOutput.Sentence(Survey, $"{Kind} ⟨ξ⟩", Survey.Xi);

    private bool IsResidential => Kind == CityOutput.Residential;

    /// <summary>The null model of the dynamic tests; null for the residential ones.</summary>
    public CommutingNull? CommutingNull =>
        IsResidential ? null
        : Result.Passage.ShufflesResidents ? Solvers.CommutingNull.Residents
        : Solvers.CommutingNull.Paper;

    /// <summary>Which of the dynamic numbers come from which null model.</summary>
    public string Nulls =>
        (CommutingNull, Result.Passage.Method) switch
        {
            (null, _) => "",
            (Solvers.CommutingNull.Paper, _) =>
                "Every dynamic number rests on the paper's shuffle of residents plus workers. It gives centres of work "
                    + "mixes that no commuting could, so its tests miss most segregation.",
            (_, PassageMethod.Annealed) =>
                "Every dynamic number rests on shuffling the residents and then adding the workers.",
            _ => "The dynamic τ̃ and ⟨ξ⟩ are normalised by the paper's shuffle of residents plus workers. Every test, "
                + "and the annealed values that are tested, rest on shuffling the residents and then adding the "
                + "workers.",
        };

    /// <summary>Moran's I in the paper's form for this graph.</summary>
    public double Moran(SpatialIndices indices) => IsResidential ? indices.MoranRowNormalised : indices.Moran;

    /// <summary>The spatial Gini in the paper's form for this graph.</summary>
    public double Gini(SpatialIndices indices) => IsResidential ? indices.Gini : indices.GiniWeighted;
}

/// <summary>A city's segregation as JSON, as CSV and for a person to read.</summary>
/// <param name="Layers">Residential segregation, dynamic segregation or both.</param>
/// <param name="Data">The nodes as they were read, the same for every layer.</param>
/// <param name="Summary">What was read, the flows included.</param>
/// <param name="Warnings">Every warning, those of the layers included.</param>
internal sealed record CityOutput(
    IReadOnlyList<CityLayer> Layers,
    NetworkData Data,
    IReadOnlyList<string> Summary,
    IReadOnlyList<string> Warnings
)
{
    public const string Residential = "residential",
        Dynamic = "dynamic";

    /// <summary>Each classical index, and the kind of segregation for which the paper uses that form.</summary>
    private static readonly (string Key, string Name, string Kind, Func<SpatialIndices, double> Of)[] Classical =
    [
        ("moran_row_normalised", "Moran's I, row-normalised", Residential, indices => indices.MoranRowNormalised),
        ("moran", "Moran's I, raw weights", Dynamic, indices => indices.Moran),
        ("gini", "spatial Gini, binary", Residential, indices => indices.Gini),
        ("gini_weighted", "spatial Gini, weighted", Dynamic, indices => indices.GiniWeighted),
    ];

    public void Write(Utf8JsonWriter json)
    {
        json.WriteSummary(Summary);
        foreach (CityLayer layer in Layers)
        {
            CityResult city = layer.Result;
            json.WriteStartObject(layer.Kind);
            if (layer.CommutingNull is { } shuffled)
            {
                json.WriteString("commuting_null", FlagValue.NameOf(shuffled));
            }

            json.WriteEstimate("xi", city.Segregation.Xi);
            json.WriteReal("xi_noise_floor", city.Segregation.NoiseFloor);
            json.WriteEstimate("xi_debiased", city.Segregation.XiDebiased);
            json.WriteReal("xi_tested", city.Segregation.Test.Observed);
            json.WriteReal("xi_chance", city.Segregation.Test.Chance);
            json.WriteReal("xi_p", city.Segregation.Test.P);
            json.WriteEstimate("xi_median", city.Segregation.XiMedian);
            json.WriteEstimates("xi_in", city.Segregation.XiIn);
            json.WriteEstimates("xi_out", city.Segregation.XiOut);
            foreach (var index in Classical)
            {
                json.WriteReals(index.Key, city.Indices.Select(index.Of));
                json.WriteReal(index.Key + "_median", index.Of(city.MedianIndices));
            }

            json.WriteBaselines(city.Baselines);
            json.WriteSurvey(layer.Survey, errors =>
                [
                    ("xi", errors.Xi),
                    ("xi_median", errors.XiMedian),
                    .. Classical.Select(index => (index.Key + "_median", index.Of(errors.MedianIndices))),
                ]
            );
            json.WriteResult(city.Passage, city.Warnings);
            json.WriteEndObject();
        }

        json.WriteStrings("warnings", Warnings);
    }

    public void Write(OutputFolder folder)
    {
        foreach ((string kind, _, CityResult city) in Layers)
        {
            folder.WriteResult(city.Passage, Data.NodeIds, Data.Geometries, kind + "-");
        }

        folder.WriteCsv("segregation.csv", Layers, csv =>
            csv.Text("kind", layer => layer.Kind)
                .Estimate("xi", layer => layer.Result.Segregation.Xi)
                .Number("xi_noise_floor", layer => layer.Result.Segregation.NoiseFloor)
                .Numbers(Classical, one => one.Key + "_median", (layer, one) => one.Of(layer.Result.MedianIndices))
                .Estimate("xi_debiased", layer => layer.Result.Segregation.XiDebiased)
                .Number("xi_chance", layer => layer.Result.Segregation.Test.Chance)
                .Number("xi_p", layer => layer.Result.Segregation.Test.P)
                .Estimate("xi_median", layer => layer.Result.Segregation.XiMedian)
                .Number("xi_tested", layer => layer.Result.Segregation.Test.Observed)
                .Number("xi_survey_se", layer => layer.Survey?.Xi ?? double.NaN)
        );
        var classes =
            from layer in Layers
            from one in layer.Result.Passage.Classes.Index()
            select (layer.Kind, City: layer.Result, one.Index, Name: one.Item);
        folder.WriteCsv("segregation-by-class.csv", classes, csv =>
            csv.Text("kind", row => row.Kind)
                .Text("class", row => row.Name)
                .Estimate("xi_in", row => row.City.Segregation.XiIn[row.Index])
                .Estimate("xi_out", row => row.City.Segregation.XiOut[row.Index])
                .Numbers(Classical, one => one.Key, (row, one) => one.Of(row.City.Indices[row.Index]))
        );
    }

    public void Write(TextPage page)
    {
        foreach ((string kind, _, CityResult city) in Layers)
        {
            PassageResult passage = city.Passage;
            var forms = Classical.Where(index => index.Kind == kind);
            page.Table(
                (kind == Residential ? "Residential segregation, on adjacency" : "Dynamic segregation, on commuting")
                    + $": {Count(passage.Nodes.Count, "node")}, with the classes in this order"
                    + Words.When(
                        passage.Classes.Count > TextPage.MostClasses,
                        $" (the first {TextPage.MostClasses}; --out writes all)"
                    ),
                ["class", "ξ in", "ξ out", "Moran's I", "spatial Gini"],
                passage.Classes.Take(TextPage.MostClasses).Select(IEnumerable<string> (name, k) =>
                    [
                        name,
                        Aligned(city.Segregation.XiIn[k], passage.Method),
                        Aligned(city.Segregation.XiOut[k], passage.Method),
                        .. forms.Select(index => Number(index.Of(city.Indices[k]))),
                    ]
                )
            );
            page.Paragraph(ResultTable.Provenance(passage));
        }

        page.Table(
            "The whole city: the mean of ξ and the median of the others over the classes. "
                + "* marks the paper's form for that graph.",
            Layers.Select(layer => layer.Kind).Prepend(""),
            [
                Row("mean ξ, debiased", xi => xi.XiDebiased.Shown()),
                .. Layers[0].Result.Passage.TestedTime() is { } time
                    ? [Row($"mean ξ of the {time} times", xi => Number(xi.Test.Observed))]
                    : Array.Empty<IEnumerable<string>>(),
                Row("  by chance", xi => Number(xi.Test.Chance)),
                Row("  p", xi => Rough(xi.Test.P)),
                Row("mean ξ, with the bias of noise", xi => xi.Xi.Shown()),
                Row("median ξ, likewise", xi => xi.XiMedian.Shown()),
                .. Classical.Select(index =>
                    Layers
                        .Select(layer =>
                            (layer.Kind == index.Kind ? "* " : "") + Number(index.Of(layer.Result.MedianIndices))
                        )
                        .Prepend(index.Name)
                ),
                Layers.Select(layer => Number(layer.Result.Baselines.TheilH ?? double.NaN)).Prepend("Theil's H"),
            ]
        );
        page.Paragraph(
            "A larger ξ means more segregation. It is an absolute value, so neither a shuffled city nor sampling noise "
                + $"gives 0: compare cities by the debiased value. {Conclusions.ErrorNote} {Layers[^1].Nulls}"
        );
        Layers.Select(layer => layer.SurveyNote).OfType<string>().ToList().ForEach(page.Paragraph);

        IEnumerable<string> Row(string name, Func<Segregation, string> cell) =>
            Layers.Select(layer => cell(layer.Result.Segregation)).Prepend(name);
    }

    // A fixed number of decimals, since most classes have a ξ near zero.
    private static string Aligned(Estimate xi, PassageMethod method) =>
        !double.IsFinite(xi.Value) ? Number(xi.Value)
        : method == PassageMethod.Annealed ? FormattableString.Invariant($"{xi.Value:F6} ± {xi.StandardError:F6}")
        : xi.StandardError > 0 ? FormattableString.Invariant($"{xi.Value:F4} ± {xi.StandardError:F4}")
        : FormattableString.Invariant($"{xi.Value:F4}");
}
