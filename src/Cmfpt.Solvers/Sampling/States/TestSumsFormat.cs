using static Cmfpt.Solvers.Fields;

namespace Cmfpt.Solvers;

/// <summary>The bytes of <see cref="TestSums"/>.</summary>
internal static class TestSumsFormat
{
    public static void Write(BinaryWriter writer, TestSums totals)
    {
        writer.Write(totals.Targets.Length);
        foreach (TargetTestSums? target in totals.Targets)
        {
            WriteOptional(writer, target, one => Write(writer, one));
        }
    }

    public static TestSums Read(BinaryReader reader, int version) =>
        new(ReadMany(reader, () => reader.ReadBoolean() ? ReadTarget(reader, version) : null));

    private static void Write(BinaryWriter writer, TargetTestSums target)
    {
        Write(writer, target.Plain);
        WriteList<int>(writer, [.. target.Blocks.SelectMany(run => new[] { run.First, run.End })]);
        writer.Write(target.Timed);
        WriteOptional(writer, target.Annealed, annealed => Write(writer, annealed));
        WriteOptional(writer, target.Nodes, nodes => Write(writer, nodes));
        WriteOptional(writer, target.Pool, pool =>
        {
            WriteList<short>(writer, pool.Observed);
            Array.ForEach(pool.Counts, writer.Write7BitEncodedInt64);
        });
    }

    private static TargetTestSums ReadTarget(BinaryReader reader, int version) =>
        new(ReadColumn(reader))
        {
            Blocks = [.. ReadList<int>(reader).Chunk(2).Select(run => (run[0], run[1]))],
            Timed = reader.ReadInt32(),
            Annealed = reader.ReadBoolean() ? ReadColumn(reader) : null,
            Nodes = reader.ReadBoolean() ? ReadColumn(reader, ofNodes: true) : null,
            Pool = version >= 3 && reader.ReadBoolean() ? ReadPool(reader) : null,
        };

    private static ScorePool ReadPool(BinaryReader reader) =>
        new(
            ReadList<short>(reader),
            [.. Enumerable.Range(0, 2 * ScorePool.Bins).Select(_ => reader.Read7BitEncodedInt64())]
        );

    private static void Write(BinaryWriter writer, TestColumn column)
    {
        WriteList<long>(writer, column.Sums.Digits);
        WriteList<byte>(writer, column.Sums.Tops);
        WriteList<PermutationTest>(writer, column.Tails);
        if (column.Finite.Length > 0)
        {
            WriteList<int>(writer, column.Finite);
        }
    }

    private static TestColumn ReadColumn(BinaryReader reader, bool ofNodes = false) =>
        new(
            new(ReadList<long>(reader), ReadList<byte>(reader)),
            ReadList<PermutationTest>(reader),
            ofNodes ? [] : ReadList<int>(reader)
        );
}
