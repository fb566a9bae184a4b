using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The bytes of an <see cref="SampleState"/>: a signature, a version, the fields below in little-endian order, and an
/// XXH64 of all that. <see cref="PairTally"/> and <see cref="PairSample"/> are stored as they lie in memory, so a change to
/// either, as to anything here, needs a new version and a reader for the old one.
/// </summary>
internal static class StateFormat
{
    private const int Version = 1,
        HeaderBytes = 12,
        ChecksumBytes = 8;

    private static ReadOnlySpan<byte> Signature => "CMFPTSTA"u8;

    public static byte[] Write(SampleState state)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Signature);
        writer.Write(Version);
        Write(writer, state.Design);
        Write<int>(writer, [state.ShardIndex, state.ShardCount, state.Goal.Samples, state.Goal.IsFinal ? 1 : 0]);
        Write(writer, state.Tree(Series.Observed));
        Write(writer, state.Tree(Series.Null));
        writer.Write(XxHash64.HashToUInt64(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    public static SampleState Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeaderBytes + ChecksumBytes || !bytes.StartsWith(Signature))
        {
            throw new InvalidStateException("This is not a saved Cmfpt analysis, or it is cut short.");
        }

        if (BinaryPrimitives.ReadInt32LittleEndian(bytes[Signature.Length..]) is > Version and int version)
        {
            throw new InvalidStateException(
                Wording.Text(
                    $"The saved analysis has format version {version}, and this release reads up to {Version}. Use a newer Cmfpt."
                )
            );
        }

        if (
            XxHash64.HashToUInt64(bytes[..^ChecksumBytes])
            != BinaryPrimitives.ReadUInt64LittleEndian(bytes[^ChecksumBytes..])
        )
        {
            throw new InvalidStateException("The saved analysis is damaged: its checksum does not match.");
        }

        using var reader = new BinaryReader(new MemoryStream(bytes[HeaderBytes..^ChecksumBytes].ToArray()));
        try
        {
            Design design = ReadDesign(reader);
            int[] place = Read<int>(reader);
            return new(design, place[0], place[1], new(place[2], place[3] != 0))
            {
                Observed = ReadTree(reader),
                Null = ReadTree(reader),
            };
        }
        catch (Exception exception)
            when (exception is IOException or FormatException or ArgumentException or IndexOutOfRangeException)
        {
            throw new InvalidStateException("The saved analysis is damaged: its parts do not fit together.", exception);
        }
    }

    private static void Write(BinaryWriter writer, Design design)
    {
        WriteTexts(writer, [design.InputFingerprint, design.Settings]);
        WriteTexts(writer, design.Classes.Names);
        Write<int>(writer, (design.Classes as NodeClasses)?.Labels);
        Write<double>(writer, (design.Classes as ClassCounts)?.Table);
        Write<int>(writer, [.. design.Warnings.Select(warning => (int)warning.Kind)]);
        WriteTexts(writer, [.. design.Warnings.Select(warning => warning.Message)]);
        Write<int>(writer, design.Nodes);
        Write<double>(writer, design.SourceWeights);
        writer.Write(design.Seed);
        writer.Write(design.Precision ?? 0);
        foreach (
            int number in (int[])
                [
                    design.DroppedNodes,
                    (int)design.Method,
                    (int)design.Solver,
                    design.Permutations,
                    design.Realisations,
                    design.WalksPerSample,
                    design.NullInfinity.Hitting,
                    design.NullInfinity.Returning,
                ]
        )
        {
            writer.Write(number);
        }

        writer.Write(design.IsNullExact);
        writer.Write(design.StandardDeviations);
        writer.Write(design.HasUniformSources);
    }

    private static Design ReadDesign(BinaryReader reader)
    {
        string[] identity = ReadTexts(reader),
            names = ReadTexts(reader);
        var (labels, counts) = (Read<int>(reader), Read<double>(reader));
        return new()
        {
            InputFingerprint = identity[0],
            Settings = identity[1],
            Classes = counts.Length > 0 ? ClassCounts.FromRows(counts, names) : NodeClasses.FromLabels(labels, names),
            Warnings =
            [
                .. Read<int>(reader)
                    .Zip(ReadTexts(reader), (kind, message) => new AnalysisWarning((WarningKind)kind, message)),
            ],
            Nodes = Read<int>(reader),
            SourceWeights = Read<double>(reader),
            Seed = reader.ReadUInt64(),
            Precision = reader.ReadDouble() is > 0 and double precision ? precision : null,
            DroppedNodes = reader.ReadInt32(),
            Method = (PassageMethod)reader.ReadInt32(),
            Solver = (SolverKind)reader.ReadInt32(),
            Permutations = reader.ReadInt32(),
            Realisations = reader.ReadInt32(),
            WalksPerSample = reader.ReadInt32(),
            NullInfinity = new(reader.ReadInt32(), reader.ReadInt32()),
            IsNullExact = reader.ReadBoolean(),
            StandardDeviations = reader.ReadBoolean(),
            HasUniformSources = reader.ReadBoolean(),
        };
    }

    private static void Write(BinaryWriter writer, TallyTree tree)
    {
        writer.Write(tree.Nodes.Count);
        foreach (var (first, level, tally) in tree.Nodes)
        {
            Write<int>(writer, [first, level, tally.Samples, tally.Record.Solvers]);
            Write<long>(writer, [tally.Record.Solves, tally.Record.HandedOver, tally.Record.Uncertified]);
            writer.Write(tally.Record.ErrorBound);
            Write<PairTally>(writer, tally.Pairs);
            Write<double>(writer, tally.TargetSamples);
            Write<double>(writer, tally.NodeSteps);
            Write<double>(writer, tally.NodeSquares);
            writer.Write(tally.Kept.Length);
            Array.ForEach(tally.Kept, sample => Write<PairSample>(writer, sample));
        }
    }

    private static TallyTree ReadTree(BinaryReader reader) => new([.. ReadMany(reader, () =>
            {
                var (numbers, solves) = (Read<int>(reader), Read<long>(reader));
                var record = new SolveRecord(reader.ReadDouble(), numbers[3], solves[0], solves[1], solves[2]);
                return new TallyNode(
                    numbers[0],
                    numbers[1],
                    new(
                        numbers[2],
                        record,
                        Read<PairTally>(reader),
                        Read<double>(reader),
                        Read<double>(reader),
                        Read<double>(reader),
                        ReadMany(reader, () => Read<PairSample>(reader))
                    )
                );
            })]);

    private static void WriteTexts(BinaryWriter writer, IReadOnlyList<string> texts)
    {
        writer.Write(texts.Count);
        foreach (string text in texts)
        {
            writer.Write(text);
        }
    }

    private static string[] ReadTexts(BinaryReader reader) => ReadMany(reader, reader.ReadString);

    private static T[] ReadMany<T>(BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, ReadCount(reader, 1)).Select(_ => read())];

    private static void Write<T>(BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    private static T[] Read<T>(BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[ReadCount(reader, System.Runtime.CompilerServices.Unsafe.SizeOf<T>())];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    // A count is believed only if that many items could still follow.
    private static int ReadCount(BinaryReader reader, long itemBytes) =>
        reader.ReadInt32() is >= 0 and int count
        && count * itemBytes <= reader.BaseStream.Length - reader.BaseStream.Position
            ? count
            : throw new EndOfStreamException();
}
