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
    /// <summary>Up to this many classes, every pair gets a panel and a row.</summary>
    private const int FewClasses = 4;
    private const int PairsAtEachEnd = 6,
        NodesListed = 10;

    private readonly Isolation isolation = Isolation.Of(result);
    private readonly bool normalised = result.IsNormalised();

    /// <summary>Goes before the figures' file names, where a report holds several results.</summary>
    public string FilePrefix { get; init; } = "";

    /// <summary>Goes after the headings, likewise.</summary>
    public string Qualifier { get; init; } = "";

    /// <summary>Whether to say what was found, as the report opened with something else.</summary>
    public bool StatesFindings { get; init; }

    public NodeMap? Map { get; init; }

    /// <summary>Up to this many classes, each gets a map of the times to it; beyond, only the first and the last.</summary>
    public int MostTargetMaps { get; init; } = FewClasses;

    /// <summary>If there is one, the nodes are ranked by their times between its two classes alone.</summary>
    public Polarisation? Polarisation { get; init; }

    public Func<int, OxyColor> ColourOfClass { get; init; } = index => Colours.OfClass(index, result.Classes.Count);

    private int Classes => result.Classes.Count;

    private string Others => Classes == 2 ? "the other class" : "the other classes";

    public void WriteAll()
    {
        WriteMatrix();
        WriteMaps();
        WriteNull();
        WriteNodes();
    }

    private void WriteMatrix()
    {
        page.Heading("Times between classes" + Qualifier);
        if (StatesFindings)
        {
            page.Note($"{PassageFindings.Found(result)} {PassageFindings.Sureness(result)}");
        }

        page.Figure(
            HeatMap.Draw(
                FilePrefix + "heat-map",
                normalised ? result.TauNormalised : result.Tau,
                normalised,
                normalised ? "normalised time τ̃ (1 is chance)" : "τ, in steps"
            ),
            normalised
                ? "Normalised time from each class to each class"
                : "Mean first passage time from each class to each class",
            (normalised ? "Red is harder to reach than by chance, and blue is easier. " : "")
                + "The diagonal holds the times to return to one's own class."
        );
    }

    private void WriteMaps()
    {
        if (Map is null)
        {
            return;
        }

        page.Heading("Maps" + Qualifier);
        var overview = new MapFigure(Map, result).Classes(ColourOfClass);
        page.Figure(
            (
                Classes > 1 ? overview.Times($"Time to {Others}", isolation.Values, isolation.IsNormalised) : overview
            ).Draw(FilePrefix + "map"),
            Classes > 1 ? "The classes, and how isolated each node is" : "The nodes",
            Classes > 1 ? $"Isolation is the {(Classes > 2 ? "mean " : "")}time from a node to {Others}." : ""
        );
        if (Classes > 2)
        {
            var targets = new MapFigure(Map, result);
            foreach (int target in Classes <= MostTargetMaps ? Enumerable.Range(0, Classes) : [0, Classes - 1])
            {
                Func<int, int, double> time = isolation.IsNormalised ? result.NormalisedNodeTime : result.NodeTime;
                targets.Times(
                    $"Time to {result.Classes[target]}",
                    [.. result.Nodes.Select(node => time(node, target))],
                    isolation.IsNormalised
                );
            }

            page.Figure(
                targets.Draw(FilePrefix + "map-times"),
                Classes <= MostTargetMaps
                    ? "The time from each node to each class"
                    : "The time from each node to the first class and to the last",
                "Each map has its own scale."
            );
        }
    }

    private void WriteNull()
    {
        ClassMatrix times = normalised ? result.TauNormalised : result.Tau;
        var pairs = result.Pairs().ToArray();
        string which = "Every pair of classes";
        if (Classes > FewClasses)
        {
            pairs =
            [
                .. result.Crossings()
                    .Where(pair => double.IsFinite(times[pair.Source, pair.Target]))
                    .OrderByDescending(pair => times[pair.Source, pair.Target]),
            ];
            pairs = [.. Foremost(pairs).Union(Foremost(Enumerable.Reverse(pairs)).Reverse())];
            which = normalised
                ? "The hardest and the easiest passages, picked after the fact, one to a target"
                : "The longest and the shortest finite passages, one to a target";
        }

        page.Heading((normalised ? "Against chance" : "The numbers") + Qualifier);
        var drawn = pairs.Where(pair => double.IsFinite(result.TauNormalised[pair.Source, pair.Target])).ToArray();
        if (normalised && drawn.Length > 0 && result.NullSamples.Count > 0)
        {
            page.Figure(
                Distributions.AgainstNull(FilePrefix + "null", result, drawn),
                "Observed times against their null distributions",
                $"{which}. Each histogram holds {Count(result.NullSamples.Count, "shuffle")}"
                    + (
                        result.Realisations > 0
                            ? ", each a single draw of the classes, while the line is a mean over draws."
                            : "."
                    )
            );
        }

        string[] header = ["from", "to", "τ, in steps", "null τ", "τ̃", "p"];
        int columns = normalised ? header.Length : 3;
        page.Table(
            $"{which}. ± is one standard error."
                + (normalised ? " p is two-sided, with no allowance for the number of pairs." : ""),
            header.Take(columns),
            pairs.Select(pair => Row(pair.Source, pair.Target).Take(columns)),
            labels: 2
        );
    }

    private void WriteNodes()
    {
        if (Classes == 1)
        {
            return;
        }

        page.Heading("Node by node" + Qualifier);
        string notes =
            (result.Membership is ClassCounts ? " A node counts towards each class by its share of it." : "")
            + (
                result.Pairs().Any(pair => double.IsInfinity(result.Tau[pair.Source, pair.Target]))
                    ? " Infinite times are not drawn."
                    : ""
            );
        string quantity =
            (Classes > 2 ? "mean " : "") + (isolation.IsNormalised ? "normalised time" : "steps") + $" to {Others}";
        if (Classes <= FewClasses)
        {
            page.Figure(
                Distributions.NodeTimes(FilePrefix + "node-times", result, ColourOfClass),
                "The times of single nodes, by class",
                "Each histogram is scaled to its tallest bar. From a node of the target class, the time is that to "
                    + "return to the class."
                    + notes
            );
        }

        if (Classes > 2 && isolation.Values.Any(double.IsFinite))
        {
            page.Figure(
                Distributions.Boxes(FilePrefix + "isolation", result, isolation, quantity, ColourOfClass),
                "How isolated the nodes of each class are",
                "A box holds the middle half of the nodes, with a mark at the median; the line runs from 5% to 95%."
                    + notes
                    + (
                        Classes > Distributions.MostBoxes
                            ? $" The {Distributions.MostBoxes} classes with the highest medians are shown."
                            : ""
                    )
            );
        }

        if (Polarisation is { } two && Classes > 2)
        {
            page.Table(
                $"The most isolated nodes of {Quoted(two.Majority)} and {Quoted(two.Minority)}, by their time to the "
                    + "other of the two.",
                ["node", "class", "steps", "normalised time"],
                two.Ranking.Take(NodesListed)
                    .Select(node =>
                        new[] { nameOfNode(node.Node), node.Class, Full(node.Time), Full(node.NormalisedTime) }
                    ),
                labels: 2
            );
            return;
        }

        var farthest = isolation
            .Values.Index()
            .Where(node => !double.IsNaN(node.Item))
            .OrderByDescending(node => node.Item)
            .Take(NodesListed);
        page.Table(
            "The most isolated nodes.",
            ["node", result.Membership is ClassCounts ? "largest class" : "class", quantity],
            farthest.Select(node =>
                new[]
                {
                    nameOfNode(result.Nodes[node.Index]),
                    result.Classes[result.Membership.ClassOf(node.Index)],
                    Full(node.Item),
                }
            ),
            labels: 2
        );
    }

    /// <summary>Times to one target tend to be alike, so one target would otherwise take every place.</summary>
    private static IEnumerable<(int Source, int Target)> Foremost(IEnumerable<(int Source, int Target)> pairs) =>
        pairs.DistinctBy(pair => pair.Target).Take(PairsAtEachEnd);

    private string[] Row(int source, int target) =>
        [
            result.Classes[source],
            result.Classes[target],
            Full(result.Tau[source, target], result.TauStandardError?[source, target] ?? 0),
            Full(result.TauNull[source, target]),
            Full(result.TauNormalised[source, target], result.TauNormalisedStandardError[source, target]),
            Chance(PairEvidence.TwoSided(result, source, target)),
        ];
}
