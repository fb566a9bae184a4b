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

    public static TestSums Read(BinaryReader reader) =>
        new(ReadMany(reader, () => reader.ReadBoolean() ? ReadTarget(reader) : null));

    private static void Write(BinaryWriter writer, TargetTestSums target)
    {
        Write(writer, target.Plain);
        WriteList<int>(writer, [.. target.Blocks.SelectMany(run => new[] { run.First, run.End })]);
        writer.Write(target.Timed);
        WriteOptional(writer, target.Annealed, annealed => Write(writer, annealed));
        WriteOptional(writer, target.Nodes, nodes => Write(writer, nodes));
    }

    private static TargetTestSums ReadTarget(BinaryReader reader) =>
        new(ReadColumn(reader))
        {
            Blocks = [.. ReadList<int>(reader).Chunk(2).Select(run => (run[0], run[1]))],
            Timed = reader.ReadInt32(),
            Annealed = reader.ReadBoolean() ? ReadColumn(reader) : null,
            Nodes = reader.ReadBoolean() ? ReadColumn(reader, ofNodes: true) : null,
        };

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
