using System.ComponentModel;
using Cmfpt.Formats;

namespace Cmfpt.Runner;

/// <summary>A command that reads a graph and its classes, and finds their passage times.</summary>
internal abstract class AnalysisCommand : InputOptions, INodeFlags, IReportFlags
{
    public AnalysisFlags Analysis { get; } = new();

    public string? Title { get; set; }

    [Category("Output")]
    [Option("geojson", HelpText = "With --out, write the node times with their polygons too, for QGIS.")]
    public bool GeoJson { get; set; }

    protected override bool HasHorizon => Analysis.Horizon is not null;

    public override ReadOptions ToReadOptions() =>
        base.ToReadOptions() with
        {
            GroupColumn = Analysis.StrataColumn,
            GroupsAreOptional = Analysis.ShuffleWithin == AnalysisFlags.Population,
        };
}
