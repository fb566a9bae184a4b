using static Cmfpt.Solvers.Fields;

namespace Cmfpt.Solvers;

/// <summary>The bytes of a <see cref="SumTree"/>.</summary>
internal static class TreeFormat
{
    public static void Write(BinaryWriter writer, SumTree tree)
    {
        writer.Write(tree.Nodes.Count);
        foreach (var (first, level, sums) in tree.Nodes)
        {
            Array.ForEach([first, level, sums.Samples], writer.Write);
            WriteRecord(writer, sums.Record);
            WriteList<RatioSums>(writer, sums.Means);
            WriteList<int>(writer, sums.Solved);
            WriteList<double>(writer, sums.TargetSamples);
            WriteList<double>(writer, sums.Nodes.Steps);
            WriteList<double>(writer, sums.Nodes.Squares);
            WriteRows(writer, Array.ConvertAll(sums.Kept, Transposed));
            writer.Write(sums.Batches.Length);
            foreach (Batches batches in sums.Batches)
            {
                writer.Write(batches.Most);
                WriteList<int>(writer, batches.Sizes);
                WriteRows(writer, batches.Sums);
            }

            WriteList<double>(writer, sums.Given);
            Write(writer, sums.MaxT);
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
            MaxT = reader.ReadInt32() is > 0 and int size ? ReadMaxT(reader, size) : null,
        };

    // A pilot lies in the place of the first shuffles, with none to keep.
    private static void Write(BinaryWriter writer, MaxT? test)
    {
        writer.Write(test?.GroupSize ?? 0);
        if (test is not null)
        {
            writer.Write(test.Shuffles);
            WriteRows(writer, test.Open);
            writer.Write(test.Pilot.Length > 0 ? 0 : test.Keeps);
            WriteRows(writer, test.Pilot.Length > 0 ? test.Pilot : test.First);
            WriteList<int>(writer, test.Reached);
            writer.Write(test.Slack);
        }
    }

    private static MaxT ReadMaxT(BinaryReader reader, int size)
    {
        var (shuffles, open) = (reader.ReadInt32(), ReadRows<float>(reader));
        var (keeps, first) = (reader.ReadInt32(), ReadRows<float>(reader));
        var test = new MaxT(size, shuffles, open, keeps, first, ReadList<int>(reader), reader.ReadDouble());
        return keeps > 0 ? test : test with { First = [], Pilot = first };
    }
}
