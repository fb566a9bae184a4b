using System.IO.Compression;
using System.Text;
using Cmfpt.Solvers;

namespace Cmfpt.Formats.Tests;

/// <summary>Files long enough for a second thread, and for every way in which ids are kept and looked up.</summary>
public class LargeFileTests : ReaderTest
{
    private const int Nodes = 40_000;

    private static readonly string[] Ids =
    [
        .. Enumerable
            .Range(0, Nodes)
            .Select(node =>
                (node % 8) switch
                {
                    0 or 1 => $"{5 * node}",
                    2 => $"{node / 8:D11}",
                    3 => $"{99_999_999_999_990_000 + node}",
                    4 => $"n{node:D7}",
                    5 => $"n{node:D8}",
                    6 => $"é{node}",
                    _ => $"a name, with a comma, for node {node}",
                }
            ),
    ];

    [Theory]
    [InlineData(1, "\n", false)]
    [InlineData(2, "\r\n", false)]
    [InlineData(2, "\n", true)]
    public void Ids_edges_and_classes_are_those_written(int threads, string lineEnd, bool gzip)
    {
        var random = new Random(1);
        var edges = Enumerable
            .Range(0, 3 * Nodes)
            .Select(_ => (From: Ids[random.Next(Nodes)], To: Ids[random.Next(Nodes)]))
            .Distinct()
            .ToArray();
        string[] nodes = [.. edges.SelectMany(edge => new[] { edge.From, edge.To }).Distinct()];
        string text = string.Join(lineEnd, edges.Select(one => $"{Cell(one.From)},{Cell(one.To)}").Prepend("from,to"));
        string classes = string.Join(lineEnd, Ids.Skip(1).Select(id => $"{Cell(id)},c{id.Length}").Prepend("id,class"));
        NetworkData data = Read(Bytes(text, gzip), WithClasses(classes) with { Directed = true, Threads = threads });

        Assert.Equal(nodes, data.NodeIds);
        Assert.Equal(Sorted(edges.Select(edge => $"{edge.From}>{edge.To}")), Edges(data));
        Assert.Equal(Sorted(nodes.Select(id => id == "0" ? "0=" : $"{id}=c{id.Length}")), Classes(data));
        Assert.Equal(["0"], data.Unmatched.OnlyInGraph);
        Assert.Equal(Ids.Except(nodes), data.Unmatched.OnlyInTable);

        static string Cell(string id) => id.Contains(',') ? $"\"{id}\"" : id;
        static string Sorted(IEnumerable<string> items) => string.Join(' ', items.Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_first_error_is_reported_with_its_line(int threads)
    {
        string good = string.Concat(Enumerable.Range(0, Nodes).Select(node => $"{node},{node + 1}\n"));
        Refuses("7,\n" + good + "\"8,9\n", "line 40002: column \"to\" is empty");
        Refuses("7,8,9\n8,\"9\n" + good, "line 40002: the row has 3 fields");
        Refuses("\"7\n\",8\n8,\"9\n" + good + "7,\n", "line 40004: a quote opens here");
        Refuses("7," + new string('x', Limits.LineLength), "line 40002: a row is longer");

        void Refuses(string rest, string phrase) =>
            Refused(() => Read("from,to\n" + good + rest, new() { Threads = threads }), phrase);
    }

    [Fact]
    public void No_threads_are_refused() =>
        Assert.Throws<InvalidInputException>(() => Read("1,2\n", new() { Threads = 0 }));

    private static byte[] Bytes(string text, bool gzip)
    {
        using var bytes = new MemoryStream();
        using (Stream stream = gzip ? new GZipStream(bytes, CompressionLevel.Fastest) : bytes)
        {
            stream.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }
}
