using static Cmfpt.Solvers.Fields;

namespace Cmfpt.Solvers;

/// <summary>The bytes of a <see cref="SumTree"/>. </summary>
internal static class TreeFormat
{
    public static void Write(BinaryWriter writer, SumTree tree)
    {
        writer.Write(tree.Nodes.Count);
        foreach (var (first, level, tally) in tree.Nodes)
        {
            Array.ForEach([first, level, tally.Samples], writer.Write);
            WriteRecord(writer, tally.Record);
            WriteList<RatioSums>(writer, tally.Means);
            WriteList<int>(writer, tally.Solved);
            WriteList<double>(writer, tally.TargetSamples);
            WriteList<double>(writer, tally.Nodes.Steps);
            WriteList<double>(writer, tally.Nodes.Squares);
            WriteRows(writer, Array.ConvertAll(tally.Kept, Transposed));
            writer.Write(tally.Batches.Length);
            foreach (Batches batches in tally.Batches)
            {
                writer.Write(batches.Most);
                WriteList<int>(writer, batches.Sizes);
                WriteRows(writer, batches.Sums);
            }

            WriteList<double>(writer, tally.Given);
            writer.Write(tally.MaxT?.GroupSize ?? 0);
            if (tally.MaxT is { } maxima)
            {
                writer.Write(maxima.Shuffles);
                WriteRows(writer, maxima.Open);
                writer.Write(maxima.Keeps);
                WriteRows(writer, maxima.First);
                WriteList<int>(writer, maxima.Reached);
                writer.Write(maxima.Slack);
            }
        }
    }

    public static SumTree Read(BinaryReader reader) =>
        new([.. ReadMany(reader, () => new Subtree(reader.ReadInt32(), reader.ReadInt32(), ReadSums(reader)))]);

    private static SampleSums ReadSums(BinaryReader reader) =>
        new(
            reader.ReadInt32(),
            ReadRecord(reader),
            ReadList<RatioSums>(reader),
            ReadList<int>(reader),
            ReadList<double>(reader),
            []
        )
        {
            Nodes = new(ReadList<double>(reader), ReadList<double>(reader)),
            Kept = Array.ConvertAll(ReadRows<double>(reader), Transposed),
            Batches = ReadMany(reader, () =>
                new Batches(reader.ReadInt32(), ReadList<int>(reader), ReadRows<double>(reader))
            ),
            Given = ReadList<double>(reader),
            MaxT = reader.ReadInt32() is > 0 and int size
                ? new(
                    size,
                    reader.ReadInt32(),
                    ReadRows<float>(reader),
                    reader.ReadInt32(),
                    ReadRows<float>(reader),
                    ReadList<int>(reader),
                    reader.ReadDouble()
                )
                : null,
        };
}
