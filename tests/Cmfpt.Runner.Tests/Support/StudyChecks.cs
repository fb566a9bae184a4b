using System.Text.Json;

namespace Cmfpt.Runner.Tests;

/// <summary>Reads the studies' outputs.</summary>
internal static class StudyChecks
{
    /// <summary>The value at a path of keys and array positions, such as "results.0.congress".</summary>
    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.')
            .Aggregate(json, (value, step) =>
                int.TryParse(step, out int index) ? value[index] : value.GetProperty(step)
            );

    public static double NumberAt(this JsonElement json, string path) => json.At(path).GetDouble();

    public static double[] EntriesAt(this JsonElement json, string path) =>
        [.. json.At(path).EnumerateArray().SelectMany(row => row.EnumerateArray()).Select(entry => entry.GetDouble())];

    /// <summary>An input on which a report once drew a wrong conclusion.</summary>
    public static string Fault(string name, string file) =>
        Path.Combine(Folders.Repository, "tests", "Cmfpt.Runner.Tests", "Fixtures", "inference", name, file);

    public static JsonElement ExpectedOf(string name) =>
        JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Folders.Shared("cases", name, "expected.json")));

    /// <summary>The rows of a CSV file without quotes, each cell under the name of its column.</summary>
    public static Dictionary<string, string>[] CsvRows(string folder, string name)
    {
        string[][] rows = [.. File.ReadLines(Path.Combine(folder, name)).Select(line => line.Split(','))];
        Assert.All(rows, row => Assert.Equal(rows[0].Length, row.Length));
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }

    public static double NumberAt(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], System.Globalization.CultureInfo.InvariantCulture);
}
