using static Cmfpt.Solvers.Fields;

namespace Cmfpt.Solvers;

/// <summary>The bytes of a <see cref="TallyTree"/>. An empty list stands for a part that is null.</summary>
internal static class TreeFormat
{
    public static void Write(BinaryWriter writer, TallyTree tree)
    {
        writer.Write(tree.Nodes.Count);
        foreach (var (first, level, tally) in tree.Nodes)
        {
            Array.ForEach([first, level, tally.Samples], writer.Write);
            WriteRecord(writer, tally.Record);
            WriteList<MeanTally>(writer, tally.Means);
            WriteList<PairTest>(writer, tally.Plain);
            WriteList<int>(writer, tally.Solved);
            WriteList<double>(writer, tally.TargetSamples);
            WriteList<double>(writer, tally.NodeSteps);
            WriteList<double>(writer, tally.NodeSquares);
            WriteRows(writer, tally.Kept);
            writer.Write(tally.Batches.Length);
            foreach (Batches batches in tally.Batches)
            {
                writer.Write(batches.Most);
                WriteList<int>(writer, batches.Sizes);
                WriteRows(writer, batches.Sums);
            }

            WriteList<PairTest>(writer, tally.Annealed);
            WriteList<NodeNull>(writer, tally.NodeNulls);
            writer.Write(tally.Maxima?.GroupSize ?? 0);
            if (tally.Maxima is { } maxima)
            {
                writer.Write(maxima.Shuffles);
                WriteRows(writer, maxima.Open);
                WriteRows(writer, maxima.First);
                WriteList<Spread>(writer, maxima.Logs);
                WriteList<double>(writer, maxima.Reached);
                writer.Write(maxima.Slack);
            }
        }
    }

    public static TallyTree Read(BinaryReader reader) =>
        new([.. ReadMany(reader, () => new TallyNode(reader.ReadInt32(), reader.ReadInt32(), ReadTally(reader)))]);

    private static Tally ReadTally(BinaryReader reader) =>
        new(
            reader.ReadInt32(),
            ReadRecord(reader),
            ReadList<MeanTally>(reader),
            ReadList<PairTest>(reader),
            ReadList<int>(reader),
            ReadList<double>(reader),
            ReadList<double>(reader),
            ReadList<double>(reader),
            ReadRows<double>(reader),
            ReadMany(reader, () => new Batches(reader.ReadInt32(), ReadList<int>(reader), ReadRows<double>(reader)))
        )
        {
            Annealed = ReadList<PairTest>(reader) is { Length: > 0 } tests ? tests : null,
            NodeNulls = ReadList<NodeNull>(reader) is { Length: > 0 } nodes ? nodes : null,
            Maxima = reader.ReadInt32() is > 0 and int size
                ? new(
                    size,
                        reader.ReadInt32(),
                        ReadRows<float>(reader),
                    ReadRows<float>(reader),
                    ReadList<Spread>(reader),
                    ReadList<double>(reader),
                    reader.ReadDouble()
                )
                : null,
        };
}
