using Cmfpt.Solvers;
using Cmfpt.Studies;
using OxyPlot;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>The figures and tables of a <see cref="PassageResult"/>, which most reports share.</summary>
/// <param name="page">The report.</param>
/// <param name="result">The result.</param>
/// <param name="nameOfNode">What to call a node, given its number before trimming.</param>
internal sealed class PassageSections(ReportPage page, PassageResult result, Func<int, string> nameOfNode)
{
    private const int FewClasses = NodeSections.FewClasses,
        PairsAtEachEnd = 6;
    private readonly bool normalised = result.IsNormalised();

    /// <summary>Goes before the figures' file names, where a report holds several results.</summary>
    public string FilePrefix { get; init; } = "";

    /// <summary>Goes after the headings, likewise.</summary>
    public string Qualifier { get; init; } = "";

    /// <summary>Whether to say what was found, as the report opened with something else.</summary>
    public bool StatesFindings { get; init; }

    public NodeMap? Map { get; init; }

    /// <summary>
    /// Up to this many classes, each gets a map of the times to it; beyond, only the first and the last.
    /// </summary>
    public int MostTargetMaps { get; init; } = FewClasses;

    /// <summary>If there is one, the nodes are ranked by their times between its two classes alone.</summary>
    public Polarisation? Polarisation { get; init; }

    public NodeColumn? NodeColumn { get; init; }

    public Baselines? Baselines { get; init; }

    /// <summary>The results of the report that share scales of colour, this one among them.</summary>
    public IReadOnlyList<PassageResult> Compared { get; init; } = [result];

    public required Func<int, OxyColor> ColourOfClass { get; init; }

    private int Classes => result.Classes.Count;

    public void WriteAll()
    {
        var nodes = new NodeSections(page, result, FilePrefix, ColourOfClass);
        WriteMatrix();
        if (Map is not null)
        {
            page.Heading((Map is NetworkMap ? "The network" : "Maps") + Qualifier);
            nodes.WriteMaps(Map, MostTargetMaps, Compared);
        }

        WriteNull();
        WriteStrengths();
        if (Classes > 1)
        {
            page.Heading("Node by node" + Qualifier);
            nodes.WriteNodes(nameOfNode, Polarisation, NodeColumn);
        }
    }

    private void WriteMatrix()
    {
        page.Heading("Times between classes" + Qualifier);
        if (StatesFindings)
        {
            page.Note($"{PassageFindings.Found(result)} {PassageFindings.Sureness(result)}");
        }

        var values = Compared.SelectMany(one => Shown(one).Entries());
        var evidence = PairEvidence.Of(result);
        page.Figure(
            HeatMap.Draw(
                FilePrefix + "heat-map",
                Shown(result),
                normalised ? ColourScale.CentredOnOne(values) : ColourScale.Rising(values),
                normalised ? "normalised time τ̃ (1 is chance)" : "τ, in steps",
                (source, target) => evidence.Adjusted(source, target) <= PairEvidence.Level
            ),
            normalised ? "Normalised time from each class to each class"
                : result.Horizon is not null ? "Mean steps to arrive or give up, from each class to each class"
                : "Mean first passage time from each class to each class",
            (normalised ? "Red is harder to reach than by chance, and blue is easier. " : "")
                + "The diagonal holds the times to return to one's own class."
                + When(
                    evidence.Tests > 0 && Classes <= HeatMap.MostMarked,
                    evidence.Significant > 0
                        ? " A dot marks a time between classes that is beyond chance."
                        : " No time between classes is shown to be beyond chance."
                )
                + When(Compared.Count > 1, " The colours are on one scale throughout this report.")
        );

        ClassMatrix Shown(PassageResult one) => normalised ? one.TauNormalised : one.Tau;
    }

    private void WriteNull()
    {
        var pairs = result.Pairs().ToArray();
        string which = "Every pair of classes";
        if (Classes > FewClasses)
        {
            pairs = [.. result.Ranked()];
            pairs = [.. Foremost(pairs).Union(Foremost(Enumerable.Reverse(pairs)).Reverse())];
            which = normalised
                ? "The hardest and the easiest well estimated passages, picked after the fact, one to a target"
                : "The longest and the shortest finite passages, one to a target";
        }

        page.Heading((normalised ? "Against chance" : "The numbers") + Qualifier);
        var drawn = pairs.Where(pair => double.IsFinite(result.TauNormalised[pair.Source, pair.Target])).ToArray();
        if (normalised && drawn.Length > 0 && result.TestedSamples(0, 0).Count is > 0 and int shuffles)
        {
            page.Figure(
                Distributions.AgainstNull(FilePrefix + "null", result, drawn),
                "Observed times against their null distributions",
                $"{which}. Each histogram holds {Count(shuffles, "shuffle")}"
                    + (
                        result.IsAnnealed
                            ? " of the nodes' mixes. They are tested by the annealed time, in which every visit draws "
                                + "a node's class afresh."
                        : result.Realisations > 0
                            ? ", each a single draw of the classes, while the line is a mean over draws."
                        : "."
                    )
            );
        }

        string[] tested = result.TestedTime() is { } time ? [$"{time} τ̃"] : [],
            header = ["from", "to", "τ, in steps", "null τ", "τ̃", .. tested, "p", "adjusted p"];
        var evidence = PairEvidence.Of(result);
        int columns = normalised ? header.Length : 3;
        page.Table(
            $"{which}. {Conclusions.ErrorNote}"
                + When(
                    pairs.Any(pair => !result.IsErrorTrusted(pair.Source, pair.Target)),
                    " (?) marks an error that cannot be trusted."
                )
                + When(normalised, " p is two-sided, and the adjusted p allows for all pairs of different classes.")
                + When(normalised && tested.Length > 0, $" Both belong to the {result.TestedTime()} τ̃."),
            header.Take(columns),
            pairs.Select(pair => Row(pair.Source, pair.Target, evidence).Take(columns)),
            labels: 2
        );
    }

    private void WriteStrengths()
    {
        (string Title, IReadOnlyList<double> Values)[] counted = Baselines
            is { Dissimilarity: { } dissimilarity, Isolation: { } isolation }
            ? [("dissimilarity", dissimilarity), ("isolation index", isolation)]
            : [];
        if (Classes > 1 && result.MeanStrengths.Any(double.IsFinite))
        {
            page.Table(
                "The classes. A node's strength is the weight of its edges; on a directed graph, its inflow of walkers."
                    + When(
                        counted.Length > 0,
                        " Dissimilarity is the share of a class that would have to move for an even spread. Its "
                            + "isolation index is its share of the node where its typical member is."
                    ),
                ["class", "nodes", "mean strength", "over that of all", .. counted.Select(column => column.Title)],
                result.Classes.Select(
                    (name, index) =>
                        new[]
                        {
                            name,
                            $"{result.ClassSizes[index]:#,0.#}",
                            Brief(result.MeanStrengths[index]),
                            Brief(result.RelativeStrength(index)),
                        }.Concat(counted.Select(column => Brief(column.Values[index])))
                )
            );
            page.Note(BaselineOutput.Sentence(Baselines));
        }
    }

    /// <summary>Times to one target tend to be alike, so one target would otherwise take every place.</summary>
    private static IEnumerable<(int Source, int Target)> Foremost(IEnumerable<(int Source, int Target)> pairs) =>
        pairs.DistinctBy(pair => pair.Target).Take(PairsAtEachEnd);

    private string[] Row(int source, int target, PairEvidence evidence) =>
        [
            result.Classes[source],
            result.Classes[target],
            Full(result.Tau[source, target], result.TauStandardError?[source, target] ?? 0),
            Full(result.TauNull[source, target]),
            Full(result.TauNormalised[source, target], result.TauNormalisedStandardError[source, target])
                + When(!result.IsErrorTrusted(source, target), " (?)"),
            .. result.TestedTime() is null ? (string[])[] : [Full(result.TauTestedNormalised[source, target])],
            Chance(PairEvidence.TwoSided(result, source, target)),
            Chance(evidence.Adjusted(source, target)),
        ];
}
