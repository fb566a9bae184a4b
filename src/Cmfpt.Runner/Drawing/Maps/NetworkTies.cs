using Cmfpt.Solvers;
using static Cmfpt.Runner.SavedFile;

namespace Cmfpt.Runner;

/// <summary>All that the layout of a graph needs of it.</summary>
/// <param name="Nodes">The number of each node before trimming.</param>
/// <param name="Ties">Each node's neighbours either way, with the weights.</param>
internal sealed record NetworkTies(int[] Nodes, (int Node, float Weight)[][] Ties)
{
    public const int MostNodes = 5000;
    private const int MostTies = 1_000_000;

    /// <summary>Null for a graph that is too large to see.</summary>
    public static NetworkTies? Of(Network network) =>
        network.Graph.NodeCount is < 2 or > MostNodes ? null : new([.. network.Nodes], TiesOf(network.Graph));

    public static NetworkTies Read(string path)
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        return new(
            [.. ReadList(reader, reader.ReadInt32)],
            [.. ReadList(reader, () => ReadList(reader, () => (reader.ReadInt32(), reader.ReadSingle())).ToArray())]
        );
    }

    public void Write(Stream stream)
    {
        var writer = new BinaryWriter(stream);
        WriteList(writer, Nodes, writer.Write);
        WriteList(writer, Ties, own =>
            WriteList(writer, own, tie =>
            {
                writer.Write(tie.Node);
                writer.Write(tie.Weight);
            })
        );
    }

    /// <summary>Weights are brought within a float's range; one a millionth of the largest still pulls.</summary>
    private static (int Node, float Weight)[][] TiesOf(Graph graph)
    {
        double largest = Enumerable.Range(0, graph.NodeCount).Max(graph.Strength);
        List<(int, float)>[] ties = [.. Enumerable.Range(0, graph.NodeCount).Select(_ => new List<(int, float)>())];
        for (int node = 0; node < ties.Length; node++)
        {
            ReadOnlySpan<int> neighbours = graph.Neighbours(node);
            for (int k = 0; k < neighbours.Length; k++)
            {
                if (neighbours[k] != node)
                {
                    float weight = (float)Math.Max(1e-6, graph.Weights(node)[k] / largest);
                    ties[node].Add((neighbours[k], weight));
                    if (graph.IsDirected)
                    {
                        ties[neighbours[k]].Add((node, weight));
                    }
                }
            }
        }

        // In a large, dense graph the strongest ties must stand for the rest, or the layout would take minutes.
        int most = graph.EdgeCount > MostTies / 2 ? MostTies / ties.Length : int.MaxValue;
        return Array.ConvertAll(ties, own =>
            own.Count <= most ? own.ToArray() : [.. own.OrderByDescending(tie => tie.Item2).Take(most)]
        );
    }
}
