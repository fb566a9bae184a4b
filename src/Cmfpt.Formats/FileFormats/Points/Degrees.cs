using System.Text.RegularExpressions;
using static Cmfpt.Wording;

namespace Cmfpt.Formats;

/// <summary>Settles whether two columns are degrees, and which of them is then the longitude.</summary>
internal static partial class Degrees
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static bool IsLatitude(string name) => Latitude().IsMatch(Words(name));

    public static bool IsLongitude(string name) => Longitude().IsMatch(Words(name));

    /// <summary>A name in lower case, with spaces between its words: cellX and cell_x are both "cell x".</summary>
    public static string Words(string name) => WordBreak().Replace(name, " ").Trim().ToLowerInvariant();

    /// <summary>The option decides, or else the reference system, the names, and last the ranges.</summary>
    public static PointList Settle(InputFile file, double[] x, double[] y, string[] names, string? crs, bool? asked)
    {
        bool isNamed = names.Any(IsLatitude) && names.Any(IsLongitude);
        bool isSwapped =
            isNamed ? IsLatitude(names[0])
            : crs is null && !Fit(x, y) && Fit(y, x);
        var (east, north) = isSwapped ? (y, x) : (x, y);
        bool fit = Fit(east, north),
            isProjected = names.Any(name => Projected().IsMatch(Words(name)));
        var (inDegrees, evidence) =
            asked is bool said ? (said, Choices.Asked)
            : IsGeographic(crs ?? "") is bool stated ? (stated, "the layer's reference system")
            : isNamed || isProjected ? (isNamed && (fit || !isProjected), "the names of the columns")
            : crs == RawGraph.DegreesByDefault && fit ? (true, "the format")
            : (fit && LookLikeDegrees(east, north), "their ranges");
        string ranges = Text($"from {east.Min():G6} to {east.Max():G6} and from {north.Min():G6} to {north.Max():G6}");
        if (inDegrees && !fit)
        {
            throw file.Error(
                $"its longitudes and latitudes run {ranges}, which degrees cannot. Correct them, name a code for no "
                    + $"value with {Option.Missing}, or use {Option.Degrees.Set(false)} if they are flat coordinates."
            );
        }

        bool isGuess = evidence == "their ranges" || (evidence == "the format" && !LookLikeDegrees(east, north));
        if (isGuess && inDegrees)
        {
            file.Warn(
                $"its coordinates were taken for degrees: longitude and latitude {ranges}, with distances in km. "
                    + $"Confirm that with {Option.Degrees.Set(true)}, or use {Option.Degrees.Set(false)} if not."
            );
        }
        else if (isGuess && fit && !x.Concat(y).All(double.IsInteger) && Math.Max(Offset(x), Offset(y)) > 0.1)
        {
            file.Warn(
                $"its coordinates were taken as flat, though they could be degrees. Confirm that with "
                    + $"{Option.Degrees.Set(false)}, or use {Option.Degrees.Set(true)} for longitude and latitude."
            );
        }

        file.Chose("coordinates", inDegrees ? "degrees" : "flat", evidence, "--degrees");
        return inDegrees || (isNamed && isSwapped) ? new(east, north, inDegrees) : new(x, y, false);
    }

    /// <summary>From WKT, PROJJSON or a code. Null if it does not say.</summary>
    private static bool? IsGeographic(string crs) =>
        FlatSystem().IsMatch(crs) ? false
        : GeographicSystem().IsMatch(crs) ? true
        : null;

    private static bool Fit(double[] east, double[] north) =>
        east.All(value => Math.Abs(value) <= 360) && north.All(value => Math.Abs(value) <= 90);

    /// <summary>
    /// A plot or an image has its origin at a corner or in the middle. Places on Earth lie far from theirs or go round
    /// the globe, and need several decimals.
    /// </summary>
    private static bool LookLikeDegrees(double[] east, double[] north) =>
        (east.Min() is >= -180 and < -150 && east.Max() is > 150 and <= 180 && north.Max() - north.Min() > 45)
        || (
            Math.Max(Offset(east), Offset(north)) > 0.7
            && east.Concat(north).Any(value => Math.Abs(value) > 5)
            && 2 * east.Count(value => Math.Abs((100 * value) - Math.Round(100 * value)) > 1e-3) > east.Length
        );

    /// <summary>How far the values lie from zero, in lengths of their range.</summary>
    private static double Offset(double[] values) =>
        values.Max() - values.Min() is > 0 and var range ? Math.Max(values.Min(), -values.Max()) / range : 0;

    [GeneratedRegex(@"[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    [GeneratedRegex(@"latitud|\b(intpt|cent|gps|dec|geo)?lat(dd|deg)?\b|breite(ngrad)?\b|breedtegraad")]
    private static partial Regex Latitude();

    [GeneratedRegex(@"longitud|\b(intpt|cent|gps|dec|geo)?(lon|long|lng)(dd|deg)?\b|l(ä|ae)nge(ngrad)?\b|lengtegraad")]
    private static partial Regex Longitude();

    [GeneratedRegex(@"easting|northing|\b(utm|px|pxl|pixels?|[uµμ]m|microns?|[mck]?m|ft|row|col(umn)?|umap|tsne)\b")]
    private static partial Regex Projected();

    [GeneratedRegex(@"PROJC(R)?S\[|ProjectedCRS|LOCAL_CS\[|ENGCRS\[|EngineeringCRS", AnyCase)]
    private static partial Regex FlatSystem();

    [GeneratedRegex(@"GEO[GD]CR?S\[|GeographicCRS|CRS:?(84|83|27)|EPSG:+(4(32[26]|[12]\d\d|6[17]\d|979))\b", AnyCase)]
    private static partial Regex GeographicSystem();
}
