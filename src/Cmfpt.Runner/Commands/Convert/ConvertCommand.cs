using Cmfpt.Formats;
using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

[Verb(
    "convert",
    HelpText = "Write a graph and its classes as tidy CSV files: edges.csv, and classes.csv or counts.csv."
)]
[Examples(
    "cmfpt convert network.graphml --class-column party --out tidy",
    "cmfpt convert tracts.shp --counts income.xlsx --trim --out tidy"
)]
internal sealed class ConvertCommand : InputOptions
{
    private const string EdgeFile = "edges.csv";

    [Option("trim", HelpText = "Write only what an analysis would use. --components and --unlabelled imply it.")]
    public bool Trim { get; set; }

    public override void Execute(CommandContext context)
    {
        if (Out is null)
        {
            throw new UsageException($"convert needs {Flag("--out")} DIR, the folder for the tidy files.");
        }

        NetworkData data = InputLoader.Read(this, context);
        Network? network =
            Trim || Components is not null || Unlabelled is not null ? InputLoader.Prepare(data, this) : null;
        Graph graph = network?.Graph ?? data.Graph;
        Membership? classes = network?.Classes ?? data.Classes;
        IReadOnlyList<string> ids = network is null
            ? data.NodeIds
            : [.. network.Nodes.Select(node => data.NodeIds[node])];
        IReadOnlyList<AnalysisWarning> warnings = network?.Warnings ?? graph.Warnings;
        context.Warn(warnings);
        if (network is null && data.Unmatched.OnlyInGraph.Count > 0)
        {
            context.Warn(
                $"The table has no row for {Count(data.Unmatched.OnlyInGraph.Count, "node")}. {data.Unmatched.Notice}"
            );
        }

        string kind = classes is ClassCounts ? "counts" : "classes";
        string[] files = classes is null ? [EdgeFile] : [EdgeFile, $"{kind}.csv"];
        var output = new CommandOutput(
            "convert",
            json =>
            {
                json.WriteInput(data);
                json.WriteNumber("written_nodes", graph.NodeCount);
                json.WriteNumber("written_edges", graph.EdgeCount);
                json.WriteStrings("files", files);
                json.WriteStrings("warnings", [.. data.Notices.Worded(), .. warnings.Select(one => one.Message)]);
            },
            page =>
                page.Paragraph(
                    $"{string.Join(" and ", files)}: {Count(graph.NodeCount, "node")}, "
                        + $"{Count(graph.EdgeCount, "edge")}."
                ),
            folder =>
            {
                folder.WriteText(EdgeFile, writer => TidyWriter.WriteEdges(writer, graph, ids, context.Cancellation));
                if (classes is not null)
                {
                    folder.WriteText(files[1], writer =>
                        TidyWriter.WriteClasses(writer, classes, ids, context.Cancellation)
                    );
                }
            }
        );
        output.Publish(context, this);
    }
}
