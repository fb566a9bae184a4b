using Cmfpt.Formats;
using Cmfpt.Solvers;
using NetTopologySuite.Geometries;

namespace Cmfpt.Runner;

/// <summary>The flag --geojson.</summary>
internal static class GeoJsonOutput
{
    private const string FileName = "nodes.geojson";

    /// <summary>Finds out, before the work, whether the file could be written.</summary>
    /// <exception cref="UsageException">It could not.</exception>
    public static void Check(AnalysisCommand options, NetworkData data, CommandContext context)
    {
        if (!options.GeoJson)
        {
            return;
        }

        if (options.Out is null || data.Geometries is null)
        {
            throw new UsageException(
                options.Out is null
                    ? (Notice)$"{Flag("--geojson")} needs {Flag("--out")} DIR, the folder for the file."
                    : $"{Flag("--geojson")} needs polygons or points as GRAPH. Without it, nodes.csv has the same "
                        + $"times."
            );
        }

        using var folder = new OutputFolder(options.Out, context);
        folder.CheckFree(FileName);
        if (
            !data.InDegrees
            ?? !data.Geometries.All(outline => outline.IsEmpty || Projection.CouldBeDegrees(outline.EnvelopeInternal))
        )
        {
            context.Warn(
                $"The {(data.InDegrees is null ? "polygons" : "points")} are not in degrees, and the GeoJSON keeps "
                    + $"their coordinates. In QGIS, give its layer the CRS of the input."
            );
        }
    }

    /// <summary>Stages the file, unless there are no outlines.</summary>
    public static void WriteGeoJson(
        this OutputFolder folder,
        PassageResult result,
        IReadOnlyList<string> ids,
        IReadOnlyList<Geometry>? outlines,
        CommandContext context,
        string prefix = ""
    )
    {
        if (outlines is not null)
        {
            folder.Write(prefix + FileName, stream =>
                GeoJsonWriter.WriteNodeTimes(stream, result, ids, outlines, context.Cancellation)
            );
        }
    }

    /// <summary>A GIS project may rest on the file of an earlier run, so it is named and not removed.</summary>
    public static void WarnIfStale(OutputFolder folder, CommandContext context)
    {
        string[] names = [FileName, $"residential-{FileName}", $"dynamic-{FileName}"];
        var stale = names.Except(folder.Names).Select(name => Path.Combine(folder.Root, name)).Where(File.Exists);
        foreach (string path in stale)
        {
            context.Warn($"{path} is not from this run, and is left in place.");
        }
    }
}
