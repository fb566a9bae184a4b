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
            Nodes = reader.ReadBoolean() ? new(ReadSums(reader), ReadList<PermutationTest>(reader)) : null,
            Pool = version >= 3 && reader.ReadBoolean() ? ReadPool(reader) : null,
        };

    private static ScorePool ReadPool(BinaryReader reader) =>
        new(
            ReadList<short>(reader),
            [.. Enumerable.Range(0, 2 * ScorePool.Bins).Select(_ => reader.Read7BitEncodedInt64())]
        );

    private static void Write(BinaryWriter writer, TestColumn column)
    {
        Write(writer, column.Sums);
        WriteList<PermutationTest>(writer, column.Tails);
        WriteList<int>(writer, column.Finite);
    }

    private static void Write(BinaryWriter writer, NodeTestSums nodes)
    {
        Write(writer, nodes.Sums);
        WriteList(writer, nodes.Count, nodes.Tails);
    }

    private static void Write(BinaryWriter writer, OrderlessSums sums)
    {
        WriteList<long>(writer, sums.Digits);
        WriteList<byte>(writer, sums.Tops);
    }

    private static TestColumn ReadColumn(BinaryReader reader) =>
        new(ReadSums(reader), ReadList<PermutationTest>(reader), ReadList<int>(reader));

    private static OrderlessSums ReadSums(BinaryReader reader) => new(ReadList<long>(reader), ReadList<byte>(reader));
}
