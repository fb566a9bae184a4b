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

    private const int NodesListed = 10,
        MostHistograms = 6;

    private readonly Isolation isolation = Isolation.Of(result);

    private int Classes => result.Classes.Count;

    private bool IsLocal => isolation.Scale == NodeScale.Local;

    private string Others => Classes == 2 ? "the other class" : "the other classes";

    private string ScaleNote =>
        isolation.Scale switch
        {
            NodeScale.Local =>
                " A local time is a node's time over its own mean time in the shuffles. Beyond chance is q ≤ 0.05: at "
                    + "most a twentieth of the nodes so marked are expected to be there by luck."
                    + When(Classes > 2, " One class that is far from a node is enough to mark it as isolated.")
                    + Conclusions.NodeLimit(result),
            NodeScale.Normalised =>
                " A normalised time also shows where a node lies in the graph, so 1 is not its chance level.",
            _ => "",
        };

    /// <param name="map">Where the nodes are.</param>
    /// <param name="mostTargets">
    /// Up to this many classes, each gets a map of the times to it; beyond, the first and the last.
    /// </param>
    /// <param name="compared">The results whose maps share their scales of colour, this one among them.</param>
    public void WriteMaps(NodeMap map, int mostTargets, IReadOnlyList<PassageResult> compared)
    {
        var overview = new MapFigure(map, result).Classes(colourOfClass);
        if (Classes == 1)
        {
            page.Figure(overview.Draw(filePrefix + map.Noun), "The nodes", map.Note);
            return;
        }

        var alike = compared
            .Select(one => (Result: one, Times: one == result ? isolation : Isolation.Of(one)))
            .Where(one => one.Times.Scale == isolation.Scale)
            .ToList();
        string shared = When(alike.Count > 1, " The colours are on one scale throughout this report.");
        ColourScale colours = MapFigure.ScaleOf(
            ComputedValues.Join([.. alike.Select(one => one.Times.Values)]),
            isolation.Scale
        );
        overview.Times($"Time to {Others}", isolation.Values, isolation.Scale, colours);
        if (IsLocal)
        {
            overview.Significance("Isolation beyond chance", kept => isolation.Q[kept], IsFar);
        }

        page.Figure(
            overview.Draw(filePrefix + map.Noun),
            "The classes, and how isolated each node is",
            $"Isolation is the {When(Classes > 2, "mean ")}time from a node to {Others}.{ScaleNote}{map.Note}{shared}"
        );

        // Of two fixed classes, the map above already has every node's time to the other.
        if (Classes > 2 || (IsLocal && result.Membership is ClassCounts))
        {
            var targets = new MapFigure(map, result);
            var times =
                from one in alike
                from target in Targets(one.Result.Classes.Count)
                let theirs = one.Result.Nodes
                select new ComputedValues(theirs.Count, kept => one.Times.Time(theirs[kept], target));
            colours = MapFigure.ScaleOf(ComputedValues.Join([.. times]), isolation.Scale);
            int[] nodes = [.. result.Nodes];
            foreach (int target in Targets(Classes))
            {
                targets.Times(
                    $"Time to {result.Classes[target]}",
                    new ComputedValues(nodes.Length, kept => isolation.Time(nodes[kept], target)),
                    isolation.Scale,
                    colours
                );
                if (IsLocal && result.NodeTests is { } tests)
                {
                    targets.Significance(
                        $"Beyond chance: {result.Classes[target]}",
                        kept => tests.Q(nodes[kept], target),
                        kept => tests.Side(nodes[kept], target) > 0
                    );
                }
            }

            page.Figure(
                targets.Draw($"{filePrefix}{map.Noun}-times"),
                Classes <= mostTargets
                    ? "The time from each node to each class"
                    : "The time from each node to the first class and to the last",
                alike.Count > 1 ? shared : "The colours are on one scale."
            );
        }

        IEnumerable<int> Targets(int classes) =>
            classes <= mostTargets ? Enumerable.Range(0, classes) : [0, classes - 1];
    }

    /// <param name="nameOfNode">What to call a node, given its number before trimming.</param>
    /// <param name="polarisation">
    /// If there is one, the nodes are ranked by their times between its two classes alone.
    /// </param>
    /// <param name="extra">A further column for the table.</param>
    public void WriteNodes(Func<int, string> nameOfNode, Polarisation? polarisation, NodeColumn? extra)
    {
        string notes =
            When(result.Membership is ClassCounts, " A node counts towards each class by its share of it.")
            + When(result.Tau.Entries().Any(double.IsInfinity), " Infinite times are not drawn.");
        string quantity = $"{When(Classes > 2, "mean ")}{Unit(isolation.Scale)} to {Others}";
        if (Classes <= MostHistograms)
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

        if (polarisation is { } two && Classes > 2)
        {
            Table(
                $"The most isolated nodes of {Quoted(two.Majority)} and {Quoted(two.Minority)}, by their time to the "
                    + "other of the two.",
                ["class", "steps", IsLocal ? "local time" : "normalised time"],
                from node in two.Ranking
                let relative = IsLocal ? node.LocalTime : node.NormalisedTime
                select (node.Node, new[] { node.Class, Full(node.Time), Full(relative) }, node.Q)
            );
            return;
        }

        int beyond = Enumerable
            .Range(0, result.Nodes.Count)
            .Count(kept => isolation.Q[kept] <= PairEvidence.Level && IsFar(kept));
        Table(
            "The most isolated nodes."
                + When(
                    IsLocal && (beyond > 0 || result.NodeTests!.LeastQ <= PairEvidence.Level),
                    $" Isolated beyond chance: {beyond:N0} of {result.Nodes.Count:N0}."
                ),
            [result.Membership is ClassCounts ? "largest class" : "class", quantity],
            from kept in MostIsolated()
            let own = result.Classes[result.Membership.ClassOf(kept)]
            select (result.Nodes[kept], new[] { own, Full(isolation.Values[kept]) }, isolation.Q[kept])
        );

        // Only local times have a q.
        void Table(string caption, string[] header, IEnumerable<(int Node, string[] Cells, double Q)> ranked) =>
            page.Table(
                caption + ScaleNote,
                extra.After(Row("node", header, "q")),
                from row in ranked.Take(NodesListed)
                select extra.After(Row(nameOfNode(row.Node), row.Cells, Marked(row.Q)), row.Node),
                labels: 2
            );

        string[] Row(string name, string[] cells, string q) => IsLocal ? [name, .. cells, q] : [name, .. cells];
    }

    private static string Marked(double q) => When(q <= PairEvidence.Level, "* ") + Chance(q);

    private bool IsFar(int kept) => isolation.Values[kept] > 1;

    /// <summary>The few nodes to list, found in one pass. Of two that tie, the earlier comes first.</summary>
    private List<int> MostIsolated()
    {
        IReadOnlyList<double> values = isolation.Values;
        List<int> most = [];
        for (int kept = 0, end = values.Count; kept < end; kept++)
        {
            int place = most.Count;
            while (place > 0 && values[kept] > values[most[place - 1]])
            {
                place--;
            }

            if (place < NodesListed && !double.IsNaN(values[kept]))
            {
                most.Insert(place, kept);
                most.RemoveRange(Math.Min(most.Count, NodesListed), Math.Max(0, most.Count - NodesListed));
            }
        }

        return most;
    }
}
