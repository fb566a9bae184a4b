using System.Globalization;
using System.Text;
using Cmfpt.Solvers;

namespace Cmfpt.Formats.Tests;

/// <summary>Reads files made from text, and shows the result in a form that is short to compare.</summary>
public abstract class ReaderTest : IDisposable
{
    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The edges in order, as <c>a-b</c>, <c>a>b</c> or <c>a-b:2.5</c>.</summary>
    internal static string Edges(Graph graph, IReadOnlyList<string> ids) =>
        string.Join(
            ' ',
            Enumerable
                .Range(0, graph.NodeCount)
                .SelectMany(node =>
                    graph
                        .Neighbours(node)
                        .ToArray()
                        .Zip(
                            graph.Weights(node).ToArray(),
                            (other, weight) => (From: ids[node], To: ids[other], weight)
                        )
                )
                .Where(edge => graph.IsDirected || string.CompareOrdinal(edge.From, edge.To) <= 0)
                .Select(edge =>
                    $"{edge.From}{(graph.IsDirected ? '>' : '-')}{edge.To}{(edge.weight == 1 ? "" : ":" + Text(edge.weight))}"
                )
                .Order(StringComparer.Ordinal)
        );

    internal static string Edges(NetworkData data) => Edges(data.Graph, data.NodeIds);

    /// <summary>The nodes in order, as <c>a=A</c>, <c>a=</c> or <c>a=3/1</c>.</summary>
    internal static string Classes(NetworkData data) =>
        string.Join(
            ' ',
            data.NodeIds.Select(
                    (id, node) =>
                        $"{id}="
                        + (
                            data.Classes is ClassCounts counts
                                ? string.Join('/', counts.Counts(node).ToArray().Select(Text))
                            : data.Classes!.ClassOf(node) is >= 0 and int index ? data.Classes.Names[index]
                            : ""
                        )
                )
                .Order(StringComparer.Ordinal)
        );

    protected static void Refused(Func<object> read, params string[] phrases)
    {
        string message = Assert.ThrowsAny<InvalidInputException>(read).Message;
        Assert.All(phrases, phrase => Assert.Contains(phrase, message, StringComparison.Ordinal));
    }

    protected static void Warned(NetworkData data, string phrase) =>
        Assert.Contains(data.Warnings, warning => warning.Contains(phrase, StringComparison.Ordinal));

    protected NetworkData Read(string text, ReadOptions? options = null, string name = "graph.txt") =>
        Read(Encoding.UTF8.GetBytes(text), options, name);

    protected NetworkData Read(byte[] bytes, ReadOptions? options = null, string name = "graph.txt") =>
        NetworkReader.Read(Folder.Write(name, bytes), options);

    protected ReadOptions WithClasses(string text, string name = "classes.csv") =>
        new() { ClassesPath = Folder.Write(name, text) };

    protected ReadOptions WithCounts(string text, string name = "counts.csv") =>
        new() { CountsPath = Folder.Write(name, text) };

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);
}
