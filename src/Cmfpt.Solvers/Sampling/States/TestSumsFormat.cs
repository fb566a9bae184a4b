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
        WriteOptional(writer, target.Nodes, nodes => Write(writer, nodes.Steps, nodes.Tails));
    }

    private static TargetTestSums ReadTarget(BinaryReader reader) =>
        new(ReadPairs(reader))
        {
            Blocks = [.. ReadList<int>(reader).Chunk(2).Select(run => (run[0], run[1]))],
            Timed = reader.ReadInt32(),
            Annealed = reader.ReadBoolean() ? ReadPairs(reader) : null,
            Nodes = reader.ReadBoolean() ? new(ReadSums(reader), ReadList<PermutationTest>(reader)) : null,
        };

    private static void Write(BinaryWriter writer, PairTestSums pairs)
    {
        Write(writer, pairs.Sums, pairs.Tails);
        WriteList<int>(writer, pairs.Finite);
    }

    private static PairTestSums ReadPairs(BinaryReader reader) =>
        new(ReadSums(reader), Tails: ReadList<PermutationTest>(reader), Finite: ReadList<int>(reader));

    private static void Write(BinaryWriter writer, OrderlessSums sums, PermutationTest[] tails)
    {
        WriteList<long>(writer, sums.Digits);
        WriteList<byte>(writer, sums.Tops);
        WriteList<PermutationTest>(writer, tails);
    }

    private static OrderlessSums ReadSums(BinaryReader reader) => new(ReadList<long>(reader), ReadList<byte>(reader));
}
