using Cmfpt.Solvers;
using Cmfpt.Studies;
using OxyPlot;
using static Cmfpt.Runner.Words;

namespace Cmfpt.Runner;

/// <summary>The maps, figures and table of single nodes.</summary>
/// <param name="page">The report.</param>
/// <param name="result">The result.</param>
/// <param name="filePrefix">Goes before the figures' file names.</param>
/// <param name="colourOfClass">The colour of each class.</param>
internal sealed class NodeSections(
    ReportPage page,
    PassageResult result,
    string filePrefix,
    Func<int, OxyColor> colourOfClass
)
{
    /// <summary>Up to this many classes, every pair gets a panel and a row.</summary>
    public const int FewClasses = 4;

    private const int NodesListed = 10;

    private readonly Isolation isolation = Isolation.Of(result);

    private int Classes => result.Classes.Count;

    private bool IsLocal => isolation.Scale == NodeScale.Local;

    private string Others => Classes == 2 ? "the other class" : "the other classes";

    private string ScaleNote =>
        isolation.Scale switch
        {
            NodeScale.Local =>
                " A local time is a node's time over its own mean time in the shuffles. Beyond chance is q ≤ 0.05: at "
                    + "most a "
                    + "twentieth of the nodes so marked are expected to be there by luck.",
            NodeScale.Normalised =>
                " A normalised time also shows where a node lies in the graph, so 1 is not its chance level.",
            _ => "",
        };

    /// <param name="map">Where the nodes are.</param>
    /// <param name="mostTargets">
    /// Up to this many classes, each gets a map of the times to it; beyond, the first and the last.
    /// </param>
    public void WriteMaps(NodeMap map, int mostTargets)
    {
        var overview = new MapFigure(map, result).Classes(colourOfClass);
        if (Classes == 1)
        {
            page.Figure(overview.Draw(filePrefix + "map"), "The nodes", "");
            return;
        }

        overview.Times($"Time to {Others}", isolation.Values, isolation.Scale);
        if (IsLocal)
        {
            overview.Significance(
                "Isolation beyond chance",
                isolation.Q.Zip(isolation.Values, (q, value) => (q, value > 1))
            );
        }

        page.Figure(
            overview.Draw(filePrefix + "map"),
            "The classes, and how isolated each node is",
            $"Isolation is the {When(Classes > 2, "mean ")}time from a node to {Others}.{ScaleNote}"
        );

        // Of two fixed classes, the map above already has every node's time to the other.
        if (Classes > 2 || (IsLocal && result.Membership is ClassCounts))
        {
            var targets = new MapFigure(map, result);
            foreach (int target in Classes <= mostTargets ? Enumerable.Range(0, Classes) : [0, Classes - 1])
            {
                targets.Times(
                    $"Time to {result.Classes[target]}",
                    [.. result.Nodes.Select(node => isolation.Time(node, target))],
                    isolation.Scale
                );
                if (IsLocal && result.NodeTests is { } tests)
                {
                    targets.Significance(
                        $"Beyond chance: {result.Classes[target]}",
                        result.Nodes.Select(node => (tests.Q(node, target), tests.Side(node, target) > 0))
                    );
                }
            }

            page.Figure(
                targets.Draw(filePrefix + "map-times"),
                Classes <= mostTargets
                    ? "The time from each node to each class"
                    : "The time from each node to the first class and to the last",
                "Each map has its own scale."
            );
        }
    }

    /// <param name="nameOfNode">What to call a node, given its number before trimming.</param>
    /// <param name="polarisation">
    /// If there is one, the nodes are ranked by their times between its two classes alone.
    /// </param>
    public void WriteNodes(Func<int, string> nameOfNode, Polarisation? polarisation)
    {
        string notes =
            (result.Membership is ClassCounts ? " A node counts towards each class by its share of it." : "")
            + (
                result.Pairs().Any(pair => double.IsInfinity(result.Tau[pair.Source, pair.Target]))
                    ? " Infinite times are not drawn."
                    : ""
            );
        string quantity =
            (Classes > 2 ? "mean " : "") + Unit(isolation.Scale) + $" to {Others}";
        if (Classes <= FewClasses)
        {
            page.Figure(
                Distributions.NodeTimes(filePrefix + "node-times", result, colourOfClass),
                "The times of single nodes, by class",
                "Each histogram is scaled to its tallest bar. From a node of the target class, the time is that to "
                    + "return to the class."
                    + notes
            );
        }

        if (Classes > 2 && isolation.Values.Any(double.IsFinite))
        {
            page.Figure(
                Distributions.Boxes(filePrefix + "isolation", result, isolation, quantity, colourOfClass),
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

        int columns = IsLocal ? 5 : 4;
        if (polarisation is { } two && Classes > 2)
        {
            string[] names = ["node", "class", "steps", IsLocal ? "local time" : "normalised time", "q"];
            page.Table(
                $"The most isolated nodes of {Quoted(two.Majority)} and {Quoted(two.Minority)}, by their time to the "
                    + $"other of the two.{ScaleNote}",
                names.Take(columns),
                two.Ranking.Take(NodesListed)
                    .Select(node =>
                        new[]
                        {
                            nameOfNode(node.Node),
                            node.Class,
                            Full(node.Time),
                            Full(IsLocal ? node.LocalTime : node.NormalisedTime),
                            Marked(node.Q),
                        }.Take(columns)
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
        int beyond = isolation
            .Q.Zip(isolation.Values)
            .Count(node => node.First <= PairEvidence.Level && node.Second > 1);
        string[] header = ["node", result.Membership is ClassCounts ? "largest class" : "class", quantity, "q"];
        page.Table(
            "The most isolated "
                + $"nodes.{When(IsLocal, $" Isolated beyond chance: {beyond:N0} of {result.Nodes.Count:N0}.")}{ScaleNote}",
            header.Take(columns - 1),
            farthest.Select(node =>
                new[]
                {
                    nameOfNode(result.Nodes[node.Index]),
                    result.Classes[result.Membership.ClassOf(node.Index)],
                    Full(node.Item),
                    Marked(isolation.Q[node.Index]),
                }.Take(columns - 1)
            ),
            labels: 2
        );
    }

    private static string Marked(double q) => When(q <= PairEvidence.Level, "* ") + Chance(q);
}
