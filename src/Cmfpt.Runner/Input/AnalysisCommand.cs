using System.ComponentModel;
using CommandLine;

namespace Cmfpt.Runner;

/// <summary>A command that reads a graph and its classes, and finds their passage times.</summary>
internal abstract class AnalysisCommand : InputOptions, IAnalysisFlags
{
    public AnalysisFlags Analysis { get; } = new();

    [Category("Output")]
    [Option("geojson", HelpText = "With --out, write the node times with their polygons too, for QGIS.")]
    public bool GeoJson { get; set; }
}
