using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Reads the result.json of run, merge, epidemic, rollcall and city. Keys that it does not know are ignored.
/// </summary>
public static partial class SavedResultReader
{
    private const int NewestVersion = 1;

    /// <summary>Reads a file, a folder that holds result.json, or standard input for <c>-</c>.</summary>
    /// <returns>One system, or one for each term of a series of roll calls.</returns>
    /// <exception cref="InvalidInputException">It is missing, damaged, too new, or holds no passage times.</exception>
    public static IReadOnlyList<SavedResult> Read(string path, CancellationToken cancellationToken = default)
    {
        string file = Directory.Exists(path) ? Path.Combine(path, "result.json") : path;
        return file == path || File.Exists(file)
            ? Read(InputFile.At(file, cancellationToken))
            : throw Problem(path, 0, "the folder has no result.json. Name the folder of a finished run.");
    }

    /// <summary>
    /// As <see cref="Read(string, CancellationToken)"/>, for the text of a result. Errors call it by
    /// <paramref name="name"/>.
    /// </summary>
    /// <exception cref="InvalidInputException">It is damaged, too new, or holds no passage times.</exception>
    public static IReadOnlyList<SavedResult> Parse(string json, string name) =>
        Read(new InputFile(name, () => new MemoryStream(Encoding.UTF8.GetBytes(json)), _ => null, default));

    private static SavedResult[] Read(InputFile file) =>
        JsonFile.Read<SavedResult[]>(file, null, "result of cmfpt", root =>
        {
            if (root.Member("format_version") is not { ValueKind: JsonValueKind.Number } version)
            {
                throw file.Error(
                    "it has no format_version, so it is not a result of cmfpt. Name a result.json or its folder."
                );
            }

            if (version.GetDouble() > NewestVersion)
            {
                throw file.Error(
                    $"it has format version {version}, and this release reads up to {Digits(NewestVersion)}. Use the "
                        + "release that wrote it."
                );
            }

            SavedResult[] systems = Cells.Text(root.Member("command")) switch
            {
                "rollcall" => [.. Required(root, "results").EnumerateArray().Select(Term)],
                "city" =>
                [
                    new()
                    {
                        Main = Analysis(root.Member("residential"), root.Member("input")),
                        Dynamic = Analysis(root.Member("dynamic")),
                    },
                ],
                _ => [new() { Main = root.TryGetProperty("tau", out _) ? Analysis(root, root.Member("input")) : null }],
            };
            return systems.Length > 0 && (systems[0].Main ?? systems[0].Dynamic) is not null
                ? systems
                : throw file.Error(
                    "it holds no passage times. Name a result of run, merge, epidemic, rollcall or city."
                );
        });

    private static SavedResult Term(JsonElement term) =>
        Required(term, "congress") is { ValueKind: not JsonValueKind.Null } congress
            ? new()
            {
                Congress = congress.GetInt32(),
                Term = $"{Required(term, "chamber").GetString()} {congress}",
                Main = Analysis(term),
            }
            : new() { Term = Required(term, "term").GetString(), Main = Analysis(term) };

    private static SavedAnalysis? Analysis(JsonElement keys, JsonElement input = default)
    {
        if (keys.ValueKind == JsonValueKind.Undefined)
        {
            return null;
        }

        string[] classes = Strings(Required(keys, "classes"));
        Dictionary<string, double> numbers = [];
        Dictionary<string, double[]> lists = [];
        Gather(keys, "");
        Gather(keys.Member("polarisation"), "polarisation.");
        Gather(keys.Member("baselines"), "baselines.");
        Gather(keys.Member("survey"), "survey.");
        string read = input.Member("summary") is { ValueKind: JsonValueKind.Array } lines
            ? Strings(lines).FirstOrDefault("")
            : "";
        string[] rules = [.. Rule().Matches(read).Select(rule => rule.Value)];
        return new()
        {
            IsDirected = Direction().Match(read) is { Success: true } edges ? !edges.Groups[1].Success : null,
            Neighbours = rules is [] ? null : string.Join(", ", rules),
            Nodes = Required(keys, "nodes").GetInt32(),
            TauNormalised = Matrix(keys, "tau_normalised", classes),
            TauNormalisedStandardError = Matrix(keys, "tau_normalised_se", classes),
            IsCertified = Required(keys, "certified").GetBoolean(),
            Method = Cells.Text(Required(keys, "method")),
            ShufflesResidents = keys.Member("commuting_null") is { ValueKind: JsonValueKind.String } shuffled
                && shuffled.ValueEquals("residents"),
            Solvers = Strings(Required(keys, "solvers")),
            Seed = Required(keys, "seed").GetUInt64(),
            Warnings = Strings(Required(keys, "warnings")),
            Numbers = numbers,
            Lists = lists,
        };

        void Gather(JsonElement owner, string prefix)
        {
            foreach (JsonProperty key in owner.Fields())
            {
                numbers[prefix + key.Name] = Real(key.Value) ?? double.NaN;
                if (key.Value.ValueKind == JsonValueKind.Array)
                {
                    lists[prefix + key.Name] = [.. Reals(key.Value)];
                }
            }
        }
    }

    // Every release has said in its summary how the graph was made, and no key does.
    [GeneratedRegex(
        @"(?<=, )(Delaunay neighbours|the nearest \S+ neighbours? of each"
            + "|(neighbours within|no edge longer than) [^,:]+|(rook|queen) contiguity)"
    )]
    private static partial Regex Rule();

    [GeneratedRegex(@"\d (un)?directed edges?\.$")]
    private static partial Regex Direction();

    private static IEnumerable<double> Reals(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? value.EnumerateArray().SelectMany(Reals) : [Real(value) ?? double.NaN];

    private static ClassMatrix Matrix(JsonElement keys, string key, string[] classes)
    {
        double?[][] rows =
        [
            .. Required(keys, key).EnumerateArray().Select(row => row.EnumerateArray().Select(Real).ToArray()),
        ];
        return rows.Length == classes.Length && rows.All(row => row.Length == classes.Length && !row.Contains(null))
            ? new(classes, (source, target) => rows[source][target]!.Value)
            : throw new FormatException($"{key} is not a number for each pair of classes");
    }

    private static double? Real(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Number => value.GetDouble(),
            JsonValueKind.Null => double.NaN,
            JsonValueKind.String when value.ValueEquals("Infinity") => double.PositiveInfinity,
            _ => null,
        };

    private static string[] Strings(JsonElement list) =>
        [.. list.EnumerateArray().Select(item => item.GetString() ?? "")];

    private static JsonElement Required(JsonElement keys, string key) =>
        keys.TryGetProperty(key, out JsonElement value)
            ? value
            : throw new FormatException($"the key {key} is missing");
}
