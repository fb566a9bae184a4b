using System.IO.Hashing;
using static Cmfpt.Solvers.Fields;

namespace Cmfpt.Solvers;

/// <summary>
/// The bytes of a <see cref="SampleState"/>: a signature, a version, the fields below in little-endian order, and an
/// XXH64 of all that. The structs in lists are stored as they lie in memory, so a change to one, as to anything here,
/// needs a new version and a reader for the old one.
/// </summary>
internal static class StateFormat
{
    // Version 4 adds the horizon. A state without one is written as version 3, which earlier releases read too.
    private const int Version = 4;

    private static ReadOnlySpan<byte> Signature => "CMFPTSTA"u8;

    /// <summary>Returns the number of bytes.</summary>
    public static long Write(SampleState state, Stream destination)
    {
        var hash = new XxHash64();
        using var stream = new HashingStream(destination, hash.Append);
        using var buffered = new BufferedStream(stream, 1 << 16);
        using var writer = new BinaryWriter(buffered);
        writer.Write(Signature);
        writer.Write(state.Design.Horizon is null ? 3 : Version);
        Write(writer, state.Design);
        WriteList<int>(writer, [state.ShardIndex, state.ShardCount, state.Goal.Samples, state.Goal.IsFinal ? 1 : 0]);
        TreeFormat.Write(writer, state.Observed);
        TreeFormat.Write(writer, state.Null);

        // 1 stands for an exchangeable null model, so any other without strata is written as 0.
        writer.Write(state.Design is { StratumCount: 1, IsExchangeable: false } ? 0 : state.Design.StratumCount);
        WriteList<double>(writer, state.Design.MeanStrengths);
        WriteList<int>(writer, [.. state.Goal.Stopped]);
        WriteOptional(writer, state.Precomputed, one => Write(writer, one));
        TestSumsFormat.Write(writer, state.ObservedTests);
        TestSumsFormat.Write(writer, state.NullTests);
        writer.Write(state.Design.ShufflesResidents);
        WriteList<double>(writer, state.Precomputed?.TestedNodes);
        if (state.Design.Horizon is { } horizon)
        {
            writer.Write(horizon);
        }

        writer.Flush();
        writer.Write(hash.GetCurrentHashAsUInt64());
        writer.Flush();
        return stream.Length;
    }

    /// <summary>Reads one state in one pass, and no byte beyond it.</summary>
    public static SampleState Read(Stream source)
    {
        var hash = new XxHash64();
        using var stream = new HashingStream(source, hash.Append);
        using var reader = new BinaryReader(stream);
        byte[] header = reader.ReadBytes(Signature.Length + sizeof(int));
        if (header.Length < Signature.Length + sizeof(int) || !header.StartsWith(Signature))
        {
            throw new InvalidStateException("This is not a saved Cmfpt analysis, or it is cut short.");
        }

        int version = BitConverter.ToInt32(header, Signature.Length);
        if (version > Version)
        {
            throw new InvalidStateException(
                $"The saved analysis has format version {version}, and this release reads up to {Version}. "
                    + "Use a newer Cmfpt."
            );
        }

        try
        {
            SampleState state = ReadFields(reader, version);
            return hash.GetCurrentHashAsUInt64() == reader.ReadUInt64()
                ? FormatOneControl.TakeOut(state)
                : throw new InvalidStateException("The saved analysis is damaged: its checksum does not match.");
        }
        catch (Exception exception) when (IsDamage(exception))
        {
            throw new InvalidStateException("The saved analysis is damaged: its parts do not fit together.", exception);
        }
    }

    // What the fields' own constructors raise on nonsense. A failing disk or a full memory is no damage.
    private static bool IsDamage(Exception exception) =>
        exception
            is EndOfStreamException
                or FormatException
                or ArgumentException
                or ArithmeticException
                or IndexOutOfRangeException
                or (InvalidInputException and not InvalidStateException);

    private static SampleState ReadFields(BinaryReader reader, int version)
    {
        Design design = ReadDesign(reader);
        int[] place = ReadList<int>(reader);
        var state = new SampleState(design, place[0], place[1], new(place[2], place[3] != 0));
        state = version == 1
            ? TreeFormatOne.Read(reader, state)
            : state with
            {
                Observed = TreeFormat.Read(reader),
                Null = TreeFormat.Read(reader),
                Design = WithStrata(design, reader.ReadInt32()) with { MeanStrengths = ReadList<double>(reader) },
                Goal = state.Goal with { Stopped = [.. ReadList<int>(reader)] },
                Precomputed = reader.ReadBoolean() ? ReadPrecomputed(reader) : null,
                ObservedTests = TestSumsFormat.Read(reader, version),
                NullTests = TestSumsFormat.Read(reader, version),
            };
        state = version < 3 ? state : WithVersionThree(state, reader);
        return version < 4 ? state : state with { Design = state.Design with { Horizon = reader.ReadDouble() } };
    }

    private static SampleState WithVersionThree(SampleState state, BinaryReader reader)
    {
        var (shufflesResidents, testedNodes) = (reader.ReadBoolean(), ReadList<double>(reader));
        return state with
        {
            Design = state.Design with { ShufflesResidents = shufflesResidents },
            Precomputed = state.Precomputed is { } known ? known with { TestedNodes = testedNodes } : null,
        };
    }

    private static Design WithStrata(Design design, int strata) =>
        design with { StratumCount = Math.Max(1, strata), IsExchangeable = strata == 1 };

    private static void Write(BinaryWriter writer, Design design)
    {
        WriteTexts(writer, [design.InputFingerprint, design.Settings]);
        WriteTexts(writer, design.Classes.Names);
        WriteList<int>(writer, (design.Classes as NodeClasses)?.Labels);
        WriteList<double>(writer, (design.Classes as ClassCounts)?.Table);
        WriteList<int>(writer, [.. design.Warnings.Select(warning => (int)warning.Kind)]);
        WriteTexts(writer, [.. design.Warnings.Select(warning => warning.Message)]);
        WriteList<int>(writer, design.Nodes);
        WriteList<double>(writer, design.SourceWeights);
        writer.Write(design.Seed);
        writer.Write(design.Precision ?? 0);
        Array.ForEach([design.DroppedNodes, (int)design.Method, (int)design.Solver, design.Permutations], writer.Write);
        Array.ForEach([design.Realisations, design.WalksPerSample], writer.Write);
        Array.ForEach([design.NullInfinity.Hitting, design.NullInfinity.Returning], writer.Write);
        writer.Write(design.IsNullExact);
        writer.Write(design.StandardDeviations);
        writer.Write(design.HasUniformSources);
    }

    private static Design ReadDesign(BinaryReader reader)
    {
        string[] identity = ReadTexts(reader),
            names = ReadTexts(reader);
        var (labels, counts) = (ReadList<int>(reader), ReadList<double>(reader));
        return new()
        {
            InputFingerprint = identity[0],
            Settings = identity[1],
            Classes = counts.Length > 0 ? ClassCounts.FromRows(counts, names) : NodeClasses.FromLabels(labels, names),
            Warnings =
            [
                .. ReadList<int>(reader)
                    .Zip(ReadTexts(reader), (kind, message) => new AnalysisWarning((WarningKind)kind, message)),
            ],
            Nodes = ReadList<int>(reader),
            SourceWeights = ReadList<double>(reader),
            Seed = reader.ReadUInt64(),
            Precision = reader.ReadDouble() is > 0 and double precision ? precision : null,
            DroppedNodes = reader.ReadInt32(),
            Method = (PassageMethod)reader.ReadInt32(),
            Solver = (SolverKind)reader.ReadInt32(),
            Permutations = reader.ReadInt32(),

            // Before version 3, fixed classes have 1 here.
            Realisations = reader.ReadInt32() * Math.Sign(counts.Length),
            WalksPerSample = reader.ReadInt32(),
            NullInfinity = new(reader.ReadInt32(), reader.ReadInt32()),
            IsNullExact = reader.ReadBoolean(),
            StandardDeviations = reader.ReadBoolean(),
            HasUniformSources = reader.ReadBoolean(),
        };
    }

    private static void Write(BinaryWriter writer, Precomputed precomputed)
    {
        WriteList<double>(writer, Transposed(precomputed.Tested));
        WriteRecord(writer, precomputed.Record);
        WriteRows(writer, Array.ConvertAll(precomputed.RareEvents, RowOf));
        WriteList<ExactNull>(writer, precomputed.ExactNulls);
    }

    private static Precomputed ReadPrecomputed(BinaryReader reader) =>
        new(
            Transposed(ReadList<double>(reader)),
            ReadRecord(reader),
            Array.ConvertAll(ReadRows<double>(reader), EventOf),
            ReadList<ExactNull>(reader)
        );

    private static double[] RowOf(RareEvent one) =>
        [(int)one.Series, one.Target, one.IsReturn ? 1 : 0, one.Chance, one.Size, one.Slope];

    private static RareEvent EventOf(double[] row) =>
        new((Series)row[0], (int)row[1], row[2] > 0, row[3], row[4]) { Slope = row[5] };
}
