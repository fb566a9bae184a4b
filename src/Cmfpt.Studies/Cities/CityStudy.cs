using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Studies;

/// <summary>
/// The segregation of a city on one graph. Lists are in the order of the classes of <see cref="Passage"/>.
/// </summary>
public sealed class CityResult
{
    internal CityResult() { }

    /// <summary>The passage times. The rows of τ̃ are the paper's profiles.</summary>
    public PassageResult Passage { get; internal init; } = null!;

    /// <summary>ξ_in, ξ_out and ⟨ξ⟩.</summary>
    public Segregation Segregation { get; internal init; } = null!;

    /// <summary>Moran's I and the spatial Gini of each class.</summary>
    public IReadOnlyList<SpatialIndices> Indices { get; internal init; } = [];

    /// <summary>Their medians over the classes.</summary>
    public SpatialIndices MedianIndices { get; internal init; } = null!;

    /// <summary>Assortativity, Theil's H and the like.</summary>
    public Baselines Baselines { get; internal init; } = null!;

    /// <summary>Warnings about the indices. Those of <see cref="Passage"/> are not repeated.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

/// <summary>Urban segregation among classes that have an order, such as income brackets.</summary>
public static class CityStudy
{
    /// <summary>
    /// Residential segregation, given areas joined by adjacency and their residents; or dynamic segregation, given
    /// <see cref="Commuting.Trips"/> and <see cref="Commuting.Population"/>.
    /// </summary>
    /// <exception cref="InvalidInputException">There is only one class, or an option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static CityResult Analyse(
        Network city,
        AnalysisOptions? options = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(city);
        Segregation.CheckClasses(city.Classes.Names);
        Require.NullModel(options ??= new(), "The segregation index");
        PassageResult passage = new Stage("Passage times", progress, cancellation).Analyse(city, options);
        Segregation segregation = Segregation.Of(passage);
        IReadOnlyList<SpatialIndices> indices = SpatialIndices.Of(city);
        return new()
        {
            Passage = passage,
            Segregation = segregation,
            Indices = indices,
            Baselines = Baselines.Of(city),
            MedianIndices = SpatialIndices.Median(indices),
            Warnings = [.. Warnings(passage.Classes, segregation)],
        };
    }

    private static IEnumerable<string> Warnings(IReadOnlyList<string> classes, Segregation index)
    {
        string[] undefined = [.. classes.Where((_, k) => double.IsNaN(index.XiIn[k].Value + index.XiOut[k].Value))];
        if (undefined.Length > 0)
        {
            yield return $"Xi is undefined for {Count(undefined.Length, "class")}, which the mean leaves out: "
                + $"{List(undefined)}.";
        }

        if (index.Xi.Value < 4 * index.NoiseFloor)
        {
            yield return Text($"Sampling noise alone would give a mean xi of about {index.NoiseFloor:G2}, ")
                + Text($"against the {index.Xi.Value:G2} found, so that value is biased upward. ")
                + "Use xi_debiased, or more realisations and permutations: the noise halves at four times as many.";
        }
    }
}
