using System.Text.Json;

namespace Cmfpt.Runner.Tests;

/// <summary>A scratch folder with inputs in it, and short ways to run cmfpt on them.</summary>
internal sealed class Workspace : IDisposable
{
    private static readonly string[] ResultFiles = ["result.json", "pairs.csv", "nodes.csv"];
    private readonly ScratchFolder folder = new();

    public static string[] Karate { get; } =
    [
        Path.Combine(Folders.Repository, "examples", "karate", "edges.csv"),
        "--classes",
        Path.Combine(Folders.Repository, "examples", "karate", "classes.csv"),
    ];

    public string PathOf(params string[] parts) => folder.PathOf(Path.Combine(parts));

    public string Write(string name, string text) => folder.Write(name, text);

    public string[] Names(string subfolder) =>
        [.. Directory.GetFiles(PathOf(subfolder)).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    /// <summary>Input arguments from edges such as "a-b b-c:0.5" or "a>b", and classes such as "a=A b=B".</summary>
    public string[] Input(string edges, string classes)
    {
        var rows = edges
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(edge =>
                string.Join(',', edge.Split(':')[0].Split('-', '>')) + "," + (edge.Split(':') is [_, var w] ? w : "1")
            );
        string[] files = Input(rows, classes.Split(' ').Select(pair => pair.Replace('=', ',')));
        return edges.Contains('>', StringComparison.Ordinal) ? [.. files, "--directed"] : files;
    }

    public string[] Input(
        IEnumerable<string> edgeRows,
        IEnumerable<string> classRows,
        string classHeader = "node,class"
    ) =>
        [
            Write("edges.csv", string.Join('\n', edgeRows.Prepend("source,target,weight")) + "\n"),
            "--classes",
            Write("classes.csv", string.Join('\n', classRows.Prepend(classHeader)) + "\n"),
        ];

    /// <summary>A square lattice with uneven weights, and either three classes or counts of three.</summary>
    public string[] Lattice(int side, bool counts = false)
    {
        int[] nodes = [.. Enumerable.Range(0, side * side)];
        var across = nodes
            .Where(node => node % side < side - 1)
            .Select(node => $"n{node},n{node + 1},{1 + (node % 3)}");
        var down = nodes.SkipLast(side).Select(node => $"n{node},n{node + side},1");
        if (!counts)
        {
            return Input(across.Concat(down), nodes.Select(node => $"n{node},c{node / 5 % 3}"));
        }

        string[] files = Input(
            across.Concat(down),
            nodes.Select(node => $"n{node},{node % 4},{node % 7},2"),
            "node,x,y,z"
        );
        return [files[0], "--counts", files[2]];
    }

    public void AssertSameResults(string expected, string actual)
    {
        foreach (string name in ResultFiles)
        {
            Assert.Equal(File.ReadAllText(PathOf(expected, name)), File.ReadAllText(PathOf(actual, name)));
        }
    }

    public void Dispose() => folder.Dispose();
}

/// <summary>Reads the values of a result.</summary>
internal static class ResultReading
{
    public static double Real(this JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => double.NaN,
            JsonValueKind.String when value.GetString() == "Infinity" => double.PositiveInfinity,
            _ => value.GetDouble(),
        };

    public static string[] Strings(this JsonElement result, string key) =>
        [.. result.GetProperty(key).EnumerateArray().Select(item => item.GetString()!)];

    /// <summary>An entry of a matrix, by the names of its classes.</summary>
    public static double At(this JsonElement result, string key, string source, string target)
    {
        string[] classes = result.Strings("classes");
        return result.GetProperty(key)[Array.IndexOf(classes, source)][Array.IndexOf(classes, target)].Real();
    }
}
