using System.ComponentModel;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

[Verb("city", HelpText = "Measure a city's residential segregation on GRAPH, and its dynamic segregation on --flows.")]
[Examples(
    "cmfpt city tracts.shp --counts income.csv --id-prefix 11 --flows ma_od_main_JT00_2018.csv.gz --out boston",
    "cmfpt city --counts residents.csv --flows commuters.csv"
)]
internal sealed class CityCommand : AnalysisCommand, ISurveyFlags
{
    private const string Commuters = "Commuting";

    [Category("Analysis")]
    [Option("method", MetaValue = "NAME", HelpText = AnalysisFlags.Methods)]
    public string? Method { get; set; }

    [Category(Commuters)]
    [Option(
        "flows",
        MetaValue = "FILE",
        HelpText = "Commuters from home to work: a table, a LODES file or a matrix whose rows are homes. With it, "
            + "GRAPH may be left out."
    )]
    public string? Flows { get; set; }

    [Category(Commuters)]
    [Option("flow-format", MetaValue = "NAME", HelpText = "As --format, for the flows.")]
    public string? FlowFormat { get; set; }

    [Category(Commuters)]
    [Option("home-column", MetaValue = "C", HelpText = "The column of the homes.")]
    public string? HomeColumn { get; set; }

    [Category(Commuters)]
    [Option("work-column", MetaValue = "C", HelpText = "The column of the workplaces.")]
    public string? WorkColumn { get; set; }

    [Category(Commuters)]
    [Option("flow-column", MetaValue = "C", HelpText = "The column of the number of commuters.")]
    public string? FlowColumn { get; set; }

    [Category(Commuters)]
    [Option(
        "flow-id-prefix",
        MetaValue = "N",
        HelpText = "Cut the flows' ids to N characters and sum them. Default: census blocks are summed to the nodes."
    )]
    public int? FlowIdPrefix { get; set; }

    [Category(Commuters)]
    [Option(
        "flow-ids",
        MetaValue = "FILE",
        HelpText = "A table or polygon file whose rows name those of a flow matrix. See also --sort-ids."
    )]
    public string? FlowIds { get; set; }

    [Category(Commuters)]
    [Option("flow-id-column", MetaValue = "C", HelpText = "The column of --flow-ids with the ids.")]
    public string? FlowIdColumn { get; set; }

    [Category(Commuters)]
    [Option("flow-where", MetaValue = "C=V", HelpText = "As --where, for the flows.")]
    public string? FlowWhere { get; set; }

    [Category(Commuters)]
    [Option("commuting-null", MetaValue = "NAME", HelpText = AnalysisFlags.CommutingNulls)]
    public string? Shuffled { get; set; }

    public int? Resamples { get; set; }

    public string? PeoplePerResponse { get; set; }

    public override void Execute(CommandContext context)
    {
        _ = Analysis.ToOptions();
        _ = Resampling.Check(this, Analysis);
        var method = FlagValue.Choice<PassageMethod>("--method", Method);
        var shuffled = FlagValue.Choice<CommutingNull>("--commuting-null", Shuffled);
        FlowOptions flowOptions = ToFlowOptions();
        NetworkData data = GraphPath is not null ? InputLoader.Read(this, context) : ReadResidents(context);
        GeoJsonOutput.Check(this, data, context);
        AnalysisOptions options = Analysis.ToOptions(data.Groups, showsNodes: Out is not null, data.NodeIds) with
        {
            Method = method,
            CommutingNull = shuffled,
        };
        var resampling = Resampling.Of(this, Analysis, data);
        List<string> summary = [.. data.Summary];
        List<Notice> warnings = [.. data.Notices];

        // Both networks are prepared before either is solved, so that a fault in the flows costs no waiting.
        List<(string Kind, Network Network)> networks = GraphPath is null
            ? []
            : [(CityOutput.Residential, InputLoader.Prepare(data, this))];
        Commuting? day = null;
        Graph? flows = null;
        if (Flows is not null)
        {
            ClassCounts residents = data.Classes as ClassCounts ?? throw NoCounts();
            FlowData read = Failure.Reading(
                [Flows, flowOptions.NodeIdsPath],
                () => FlowReader.Read(Flows, data.NodeIds, flowOptions, context.Cancellation)
            );
            flows = read.Flows;
            day = new Commuting(flows, residents, ToReadOptions().SelfLoops);
            summary.Add(read.Summary);
            warnings.AddRange([.. read.Notices, .. day.Warnings]);
            context.Note(read.Summary);
            context.Warn(warnings);
            networks.Add((CityOutput.Dynamic, Prepare(day.Trips, day.Population)));
        }

        List<CityLayer> layers = [];
        foreach ((string kind, Network network) in networks)
        {
            Analysis.Check(network.Classes, [method], context);
            context.Warn(network.Warnings.Select(warning => (Notice)$"{kind}: {Advice.For(warning)}"));
            CityResult city = context.WithProgress(
                progress => CityStudy.Analyse(network, options, progress, context.Cancellation),
                kind
            );
            Notice[] own = [.. city.Passage.Warnings.Select(Advice.For), .. city.Warnings];
            warnings.AddRange(own.Select(warning => (Notice)$"{kind}: {warning}"));
            context.Warn(warnings);
            SurveyErrors? survey = resampling?.ErrorsOf(
                city.Passage,
                residents =>
                    kind == CityOutput.Residential
                        ? Network.Prepare(data.Graph, residents, ToNetworkOptions())
                        : Prepare(day!.Trips, residents.WithWorkers(flows!)),
                options,
                context,
                kind
            );
            layers.Add(new(kind, network, city) { Survey = survey });
        }

        var output = new CityOutput(layers, data, summary, warnings.Worded());
        new CommandOutput("city", output.Write, output.Write, folder =>
        {
            output.Write(folder);
            foreach (CityLayer layer in GeoJson ? layers : [])
            {
                folder.WriteGeoJson(layer.Result.Passage, data.NodeIds, data.Geometries, context, layer.Kind + "-");
            }

            folder.WriteReport(() => CityReport.Build(output, context), Title, context);
            if (day is not null)
            {
                folder.WriteText("commuting-edges.csv", writer =>
                    TidyWriter.WriteEdges(writer, day.Trips, data.NodeIds, context.Cancellation)
                );
                folder.WriteText("commuting-counts.csv", writer =>
                    TidyWriter.WriteClasses(writer, day.Population, data.NodeIds, context.Cancellation)
                );
            }
        }).Publish(context, this);
    }

    private FlowOptions ToFlowOptions()
    {
        if (GraphPath is null && Flows is null)
        {
            throw new UsageException(
                $"city needs GRAPH, the areas or their adjacency, or {Flag("--flows")}, or both. See cmfpt city --help."
            );
        }

        object?[] flowFlags = [FlowFormat, HomeColumn, WorkColumn, FlowColumn, FlowIdPrefix, FlowIds, FlowIdColumn];
        if (Flows is null && flowFlags.Append(FlowWhere).Any(flag => flag is not null))
        {
            throw new UsageException($"The commuting flags describe a file of flows. Name it with {Flag("--flows")}.");
        }

        return new()
        {
            Format = ParseFormat("--flow-format", FlowFormat),
            SourceColumn = HomeColumn,
            TargetColumn = WorkColumn,
            WeightColumn = FlowColumn,
            IdPrefix = FlowIdPrefix,
            NodeIdsPath = FlowIds,
            IdColumn = FlowIdColumn,
            SortIds = SortIds,
            Table = GraphTable with { Where = Items(FlowWhere) },
        };
    }

    private NetworkData ReadResidents(CommandContext context)
    {
        NetworkData data = Counts is null
            ? throw NoCounts()
            : Failure.Reading([Counts], () => NetworkReader.ReadNodes(ToReadOptions(), context.Cancellation));
        context.Note(string.Join('\n', data.Summary));
        context.Warn(data.Notices);
        return data;
    }

    private Network Prepare(Graph trips, ClassCounts population)
    {
        try
        {
            return Network.Prepare(trips, population, ToNetworkOptions());
        }
        catch (InvalidInputException error)
        {
            throw new UsageException($"{Flows}: {Advice.For(error)}", error);
        }
    }

    private static UsageException NoCounts() =>
        new(
            $"{Flag("--flows")} needs the number of residents of each class in each area. Give them with "
                + $"{Flag("--counts")}."
        );
}
