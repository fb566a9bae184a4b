using System.ComponentModel;
using System.Text.Json;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

[Verb("inspect", HelpText = "Show what is read from a graph and its classes, without solving.")]
[Examples(
    "cmfpt inspect edges.csv --classes classes.csv",
    "cmfpt inspect tracts.zip --counts income.csv --id-prefix 11 --json"
)]
internal sealed class InspectCommand : InputOptions
{
    private const int ComponentsShown = 10;

    [Category("Untidy graphs")]
    [Option("horizon", MetaValue = "H", HelpText = "Show what an analysis with a horizon would use.")]
    public string? Horizon { get; set; }

    protected override bool HasHorizon => FlagValue.Horizons(Horizon).Length > 0;

    public override void Execute(CommandContext context)
    {
        NetworkData data = InputLoader.ReadQuietly(this, context);
        int[] components = ComponentSizes(data.Graph);
        Network? network = null;
        string? refusal = null;
        try
        {
            network = InputLoader.Prepare(data, this);
        }
        catch (InvalidInputException error)
        {
            refusal = error.Notice.Worded();
        }

        Notice[] warnings = [.. data.Notices, .. (network?.Warnings ?? data.Graph.Warnings).Select(Advice.For)];
        context.Warn(warnings);
        var findings = new Findings(data, components, network, refusal);
        new CommandOutput("inspect", json => findings.Write(json, warnings), findings.Write).Publish(context, this);
    }

    /// <summary>From the largest to the smallest, as the components are numbered.</summary>
    private static int[] ComponentSizes(Graph graph)
    {
        int[] components = graph.Components(),
            sizes = new int[components.Length == 0 ? 0 : components.Max() + 1];
        foreach (int component in components)
        {
            sizes[component]++;
        }

        return sizes;
    }

    private sealed record Findings(NetworkData Data, int[] Components, Network? Network, string? Refusal)
    {
        public void Write(Utf8JsonWriter json, Notice[] warnings)
        {
            json.WriteInput(Data);
            json.WriteReals("component_sizes", Components.Select(size => (double)size));
            json.WriteStrings("node_attributes", Data.NodeAttributes);
            json.WriteStrings("only_in_graph", Data.Unmatched.OnlyInGraph);
            json.WriteStrings("only_in_table", Data.Unmatched.OnlyInTable);
            json.WriteNumber("analysed_nodes", Network?.Graph.NodeCount ?? 0);
            json.WriteString("refusal", Refusal);
            json.WriteStrings("warnings", warnings.Worded());
            json.WriteObjects("choices", Data.Choices, choice =>
            {
                json.WriteString("file", choice.File);
                json.WriteString("subject", choice.Subject);
                json.WriteString("taken", choice.Taken);
                json.WriteString("evidence", choice.Evidence);
                json.WriteString("flag", choice.Flag);
            });
        }

        public void Write(TextPage page)
        {
            foreach (string line in Data.Summary)
            {
                page.Paragraph(line);
            }

            foreach (var file in Data.Choices.GroupBy(choice => choice.File))
            {
                page.Paragraph(
                    $"What was decided about {file.Key}, on what evidence, and the flags that decide otherwise:"
                );
                foreach (ReadingChoice choice in file)
                {
                    page.Item($"{choice.Subject}: {choice.Taken} ({choice.Evidence}). {choice.Flag}".TrimEnd());
                }
            }

            string sizes =
                string.Join(", ", Components.Take(ComponentsShown))
                + (Components.Length > ComponentsShown ? ", ..." : "");
            page.Paragraph(
                Components.Length == 1
                    ? $"The graph is {(Data.Graph.IsDirected ? "strongly " : "")}connected."
                    : "The graph has "
                        + $"{Count(Components.Length, Data.Graph.IsDirected ? "strong component" : "component")}, of "
                        + $"sizes {sizes}."
            );
            if (Data.Classes is { } classes)
            {
                Dictionary<string, double> kept = Network
                    ?.Classes.Names.Zip(InputReport.Sizes(Network.Classes))
                    .ToDictionary()
                    ?? [];
                IEnumerable<string[]> rows = classes.Names.Zip(InputReport.Sizes(classes), (name, size) =>
                    new[] { name, Size(size), Size(kept.GetValueOrDefault(name)) }
                );
                page.Table(null, ["class", classes is ClassCounts ? "expected nodes" : "nodes", "analysed"], rows);
                if (Data.NodeAttributes.Count > 0)
                {
                    page.Paragraph($"Node attributes in the graph file: {string.Join(", ", Data.NodeAttributes)}.");
                }
            }

            if (
                Data.Unmatched.Notice.Worded() is { Length: > 0 } unmatched
                && Refusal?.Contains(unmatched, StringComparison.Ordinal) != true
            )
            {
                page.Paragraph(unmatched);
            }

            page.Paragraph(
                Network is null
                    ? $"An analysis would stop here: {Refusal}"
                    : $"An analysis would use {Count(Network.Graph.NodeCount, "node")} and "
                        + $"{Count(Network.Graph.EdgeCount, "edge")}."
            );
        }

        private static string Size(double size) =>
            size.ToString("#,0.#", System.Globalization.CultureInfo.InvariantCulture);
    }
}
