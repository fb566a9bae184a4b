using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using ParquetSharp;

namespace Cmfpt.Formats;

/// <summary>A column of a Parquet file, or one part of a nested one. Its values are read as they are needed.</summary>
internal sealed class ParquetColumn
{
    private const int Batch = 1024,
        LongText = 1024;
    private readonly ParquetFile parquet;
    private readonly int index,
        defined,
        width;
    private readonly LogicalType? type;

    public ParquetColumn(ParquetFile parquet, int index, ColumnDescriptor schema)
    {
        (this.parquet, this.index, defined, width) = (parquet, index, schema.MaxDefinitionLevel, schema.TypeLength);
        (Path, Depth) = (schema.Path.ToDotVector(), schema.MaxRepetitionLevel);
        try
        {
            type = schema.LogicalType;
        }
        catch (ArgumentOutOfRangeException unknown)
        {
            // ParquetSharp has no class for GEOMETRY and GEOGRAPHY, and only names them here.
            IsGeometry = unknown.Message.Contains("Geo", StringComparison.Ordinal);
        }
    }

    public string[] Path { get; }

    /// <summary>The number of lists that its values lie in.</summary>
    public int Depth { get; }

    public bool IsGeometry { get; }

    /// <summary>Every value as it is stored, with the depth at which it starts a new list: 0 for a new row.</summary>
    public IEnumerable<(object? Value, int Repetition)> Values()
    {
        // A dictionary can repeat a long text without end, so it counts each time, as bytes and as characters.
        long left = parquet.Limit;
        for (int group = 0; group < parquet.Reader.FileMetaData.NumRowGroups; group++)
        {
            using RowGroupReader rows = parquet.Reader.RowGroup(group);
            using ColumnReader chunk = rows.Column(index);
            var values = chunk switch
            {
                ColumnReader<ByteArray> texts => Read(texts, text => Copy(text.Pointer, text.Length)),
                ColumnReader<FixedLenByteArray> codes => Read(codes, code => Copy(code.Pointer, width)),
                ColumnReader<Int96> times => Read(times, Impala),
                ColumnReader<bool> marks => Read(marks, mark => mark),
                ColumnReader<int> numbers => Read(numbers, number => number),
                ColumnReader<long> numbers => Read(numbers, number => number),
                ColumnReader<float> numbers => Read(numbers, number => number),
                _ => Read((ColumnReader<double>)chunk, number => number),
            };
            foreach (var value in values)
            {
                yield return value;
            }
        }

        byte[] Copy(nint start, int length)
        {
            left -= length > LongText ? 4L * length : 0;
            byte[] bytes = left >= 0 ? new byte[length] : throw parquet.TooLarge();
            if (length > 0)
            {
                Marshal.Copy(start, bytes, 0, length);
            }

            return bytes;
        }
    }

    /// <summary>A stored value as a cell.</summary>
    public string Text(object? value) =>
        (value, type) switch
        {
            (null, _) => "",
            (_, null or IntervalLogicalType or BsonLogicalType) => Cells.Refused("values of a type that is not read"),
            (int number, IntLogicalType { IsSigned: false }) => Cells.Text((object)(uint)number),
            (long number, IntLogicalType { IsSigned: false }) => Cells.Text((object)(ulong)number),
            (int digits, DecimalLogicalType point) => Scaled(digits, point.Scale),
            (long digits, DecimalLogicalType point) => Scaled(digits, point.Scale),
            (byte[] { Length: <= 32 } digits, DecimalLogicalType point) =>
                Scaled(new(digits, isBigEndian: true), point.Scale),
            (int days, DateLogicalType) => Moment(days * 86_400L, 0),
            (long count, TimestampLogicalType time) => Moment(count, Decimals(time.TimeUnit)),
            (int count, TimeLogicalType) => Moment(count, 3, "HH:mm:ss"),
            (long count, TimeLogicalType time) => Moment(count, Decimals(time.TimeUnit), "HH:mm:ss"),
            (byte[] bytes, UuidLogicalType) => new Guid(bytes, bigEndian: true).ToString(),
            (byte[] bytes, Float16LogicalType) => Cells.Text(BitConverter.ToHalf(bytes)),
            _ => Cells.Text(value),
        };

    private static int Decimals(TimeUnit unit) => unit == TimeUnit.Millis ? 3 : unit == TimeUnit.Micros ? 6 : 9;

    private static string Scaled(BigInteger number, int scale)
    {
        string digits = BigInteger.Abs(number).ToString(CultureInfo.InvariantCulture).PadLeft(scale + 1, '0');
        string fraction = digits.AsSpan()[^scale..].ContainsAnyExcept('0') ? "." + digits[^scale..] : "";
        return (number < 0 ? "-" : "") + digits[..^scale] + fraction;
    }

    /// <summary>The old form of a time: nanoseconds into a Julian day.</summary>
    private static string Impala(Int96 time) =>
        Moment(((Int128)time.C - 2_440_588) * 86_400_000_000_000 + (((long)time.B << 32) | (uint)time.A), 9);

    /// <summary>A count of units since 1970. The fraction is kept apart, since DateTime holds no nanoseconds.</summary>
    private static string Moment(Int128 count, int decimals, string? format = null)
    {
        long unit = (long)Math.Pow(10, decimals),
            rest = (long)(((count % unit) + unit) % unit);
        double seconds = (double)((count - rest) / unit);
        if (seconds is < -62_135_596_800 or >= 253_402_300_800)
        {
            return Cells.Refused("dates outside the years 1 to 9999");
        }

        DateTime time = DateTime.UnixEpoch.AddSeconds(seconds);
        return format is null && rest == 0
            ? Cells.Text(time)
            : time.ToString(format ?? "s", CultureInfo.InvariantCulture) + Scaled(rest, decimals)[1..].TrimEnd('0');
    }

    private IEnumerable<(object? Value, int Repetition)> Read<T>(ColumnReader<T> chunk, Func<T, object> keep)
        where T : unmanaged
    {
        // Only the values that are there are stored, and the definition levels tell which those are.
        var (definitions, repetitions, values) = (new short[Batch], new short[Batch], new T[Batch]);
        while (chunk.ReadBatch(Batch, definitions, repetitions, values, out _) is > 0 and long count)
        {
            parquet.File.Cancellation.ThrowIfCancellationRequested();
            for (int at = 0, next = 0; at < count; at++)
            {
                yield return (definitions[at] == defined ? keep(values[next++]) : null, repetitions[at]);
            }
        }
    }
}
