using System.Runtime.InteropServices;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>
/// What cmfpt bench sends down a pipe to a worker. The worker never reads the user's files, so that their parsing is in
/// neither its time nor its memory.
/// </summary>
/// <param name="Network">The trimmed graph and its classes.</param>
/// <param name="Options">The solver and its settings. With no permutations, the worker chooses how many.</param>
/// <param name="LimitSeconds">When the worker will be stopped.</param>
internal sealed record BenchJob(Network Network, AnalysisOptions Options, double LimitSeconds)
{
    public static BenchJob Read(BinaryReader reader)
    {
        double limit = reader.ReadDouble();
        var options = new AnalysisOptions
        {
            Solver = (SolverKind)reader.ReadInt32(),
            Permutations = reader.ReadInt32(),
            Seed = reader.ReadUInt64(),
            Threads = reader.ReadInt32(),
            MaxMemory = reader.ReadInt64() is > 0 and var cap ? cap : null,
            MklPath = reader.ReadString() is { Length: > 0 } path ? path : null,
            Horizon = reader.ReadDouble() is > 0 and var horizon ? horizon : null,
        };
        Graph graph = Graph.FromCsr(
            ReadArray<int>(reader),
            ReadArray<int>(reader),
            ReadArray<double>(reader),
            directed: reader.ReadBoolean()
        );
        string[] names = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadString())];
        Membership classes = reader.ReadBoolean()
            ? ClassCounts.FromRows(ReadArray<double>(reader), names)
            : NodeClasses.FromLabels(ReadArray<int>(reader), names);
        var untrimmed = new NetworkOptions { Components = ComponentRule.All, Unlabelled = UnlabelledRule.Keep };
        return new(Network.Prepare(graph, classes, untrimmed), options, limit);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(LimitSeconds);
        writer.Write((int)Options.Solver);
        writer.Write(Options.Permutations);
        writer.Write(Options.Seed);
        writer.Write(Options.Threads ?? Environment.ProcessorCount);
        writer.Write(Options.MaxMemory ?? 0);
        writer.Write(Options.MklPath ?? "");
        writer.Write(Options.Horizon ?? 0);

        Graph graph = Network.Graph;
        int[] starts = new int[graph.NodeCount + 1];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            starts[node + 1] = starts[node] + graph.Neighbours(node).Length;
        }

        WriteRows<int>(writer, 1, _ => starts);
        WriteRows(writer, graph.NodeCount, graph.Neighbours);
        WriteRows(writer, graph.NodeCount, graph.Weights);
        writer.Write(graph.IsDirected);

        writer.Write(Network.Classes.Names.Count);
        foreach (string name in Network.Classes.Names)
        {
            writer.Write(name);
        }

        writer.Write(Network.Classes is ClassCounts);
        if (Network.Classes is ClassCounts counts)
        {
            WriteRows(writer, graph.NodeCount, counts.Counts);
        }
        else
        {
            int[] labels = [.. Enumerable.Range(0, graph.NodeCount).Select(Network.Classes.ClassOf)];
            WriteRows<int>(writer, 1, _ => labels);
        }
    }

    /// <summary>Writes rows end to end, as one array.</summary>
    private static void WriteRows<T>(BinaryWriter writer, int rows, Func<int, ReadOnlySpan<T>> row)
        where T : struct
    {
        writer.Write(Enumerable.Range(0, rows).Sum(index => row(index).Length));
        for (int index = 0; index < rows; index++)
        {
            writer.Write(MemoryMarshal.AsBytes(row(index)));
        }
    }

    private static T[] ReadArray<T>(BinaryReader reader)
        where T : struct
    {
        var values = new T[reader.ReadInt32()];
        reader.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
