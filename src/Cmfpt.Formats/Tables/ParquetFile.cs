using System.Text;
using System.Text.Json;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace Cmfpt.Formats;

/// <summary>A Parquet file, read by Parquet.Net a group of rows at a time.</summary>
internal sealed class ParquetFile
{
    private readonly InputFile file;
    private readonly ParquetReader reader;

    public ParquetFile(InputFile file)
    {
        this.file = file;
        byte[] bytes = file.ReadAll();
        reader = file.Parse(
            "Parquet file",
            () => ParquetReader.CreateAsync(new MemoryStream(bytes)).GetAwaiter().GetResult()
        );

        _ = file.Parse("Parquet file", () => reader.Schema.DataFields);

        // The library allocates whatever the file declares.
        var groups = reader.Metadata!.RowGroups;
        long limit = Packing.Limit(bytes.Length);
        if (
            groups.Sum(group => group.Columns.Sum(chunk => (double)(chunk.MetaData?.TotalUncompressedSize ?? 0)))
                > limit
            || groups.Sum(group => Math.Abs((double)group.NumRows)) > Limits.Edges
            || groups.Exists(group =>
                group.Columns.Sum(chunk => Math.Abs((double)(chunk.MetaData?.NumValues ?? 0)))
                > Math.Min(Limits.CountCells, limit / 8)
            )
        )
        {
            throw file.Error(
                $"it unpacks to more than {limit >> 20:N0} MiB, the limit for a file of its size. Save it as CSV."
            );
        }
    }

    public static TableFile Open(InputFile file) => TableFile.Listed(file, "Parquet", new ParquetFile(file).Rows());

    public JsonElement Metadata(string key) =>
        file.Parse(
            "Parquet file",
            () =>
                reader.CustomMetadata.TryGetValue(key, out string? json)
                    ? JsonSerializer.Deserialize<JsonElement>(json)
                    : default
        );

    /// <summary>The names of the columns, and then each row with its number as its line.</summary>
    public IEnumerable<Row> Rows()
    {
        // The plain columns, with the index that pandas stores last put first.
        string[] index = Array.ConvertAll(Metadata("pandas").Member("index_columns").Items(), Cells.Text);
        JsonElement shapes = Metadata("geo").Member("columns");
        DataField[] fields =
        [
            .. reader
                .Schema.Fields.OfType<DataField>()
                .Where(one => !one.IsArray && !shapes.Has(one.Name))
                .OrderBy(one => !index.Contains(one.Name)),
        ];
        yield return new(
            0,
            [.. fields.Select(one => one.Name.StartsWith("__index_level_", StringComparison.Ordinal) ? "" : one.Name)]
        );
        long line = 0;
        for (int group = 0; group < reader.RowGroupCount; group++)
        {
            Column[] columns = Array.ConvertAll(fields, one => Read(group, one));
            for (int row = 0, rows = columns.Select(column => column.Count).DefaultIfEmpty().Min(); row < rows; row++)
            {
                yield return new(++line, Array.ConvertAll(columns, column => Text(column.Value(row))));
            }
        }
    }

    /// <summary>
    /// Every value of a column or of a part of a nested one, with the depth at which it starts a new list.
    /// </summary>
    public IEnumerable<(object? Value, int Repetition)> Values(string column, string? part = null)
    {
        DataField one =
            reader.Schema.DataFields.FirstOrDefault(one =>
                one.Path.FirstPart == column && (part is null || one.Name == part)
            ) ?? throw file.Error($"it lacks its column {Phrases.Quote(column)}. Export it again.");
        return from index in Enumerable.Range(0, reader.RowGroupCount)
               let values = Read(index, one)
               from at in Enumerable.Range(0, values.Count)
               select (values.Value(at), values.Repetitions.Length > 0 ? values.Repetitions[at] : 0);
    }

    private static string Text(object? value) =>
        value switch
        {
            ReadOnlyMemory<byte> bytes => Encoding.UTF8.GetString(bytes.Span).Trim(),
            float number when !float.IsFinite(number) || float.IsInteger(number) => Cells.Text((double)number),
            decimal number when decimal.IsInteger(number) => Cells.Text(decimal.Truncate(number)),
            _ => Cells.Text(value),
        };

    private static Column Unpack<T>(RawColumnData<T> data, DataField one)
        where T : struct
    {
        // Only the values that are there are stored, and the definition levels tell which those are.
        int[] levels = one.MaxDefinitionLevel > 0 ? data.DefinitionLevels.ToArray() : [];
        T[] values = data.Values.ToArray();
        int next = 0;
        int[] places = Array.ConvertAll(levels, level => level == one.MaxDefinitionLevel ? next++ : -1);
        return new(
            one.MaxDefinitionLevel > 0 ? levels.Length : values.Length,
            at => places.Length == 0 ? values[at] : places[at] < 0 ? null : values[places[at]],
            one.MaxRepetitionLevel > 0 ? data.RepetitionLevels.ToArray() : []
        );
    }

    private Column Read(int group, DataField one) =>
        file.Parse(
            "Parquet file",
            () =>
            {
                using ParquetRowGroupReader rows = reader.OpenRowGroupReader(group);
                using RawColumnData data = rows.ReadRawColumnDataBaseAsync(one, file.Cancellation)
                    .AsTask()
                    .GetAwaiter()
                    .GetResult();
                int count = checked((int)rows.GetMetadata(one)!.MetaData!.NumValues);
                Column column = data switch
                {
                    RawColumnData<ReadOnlyMemory<char>> text => Unpack(text, one),
                    RawColumnData<ReadOnlyMemory<byte>> bytes => Unpack(bytes, one),
                    RawColumnData<double> numbers => Unpack(numbers, one),
                    RawColumnData<float> numbers => Unpack(numbers, one),
                    RawColumnData<decimal> numbers => Unpack(numbers, one),
                    RawColumnData<long> numbers => Unpack(numbers, one),
                    RawColumnData<ulong> numbers => Unpack(numbers, one),
                    RawColumnData<int> numbers => Unpack(numbers, one),
                    RawColumnData<uint> numbers => Unpack(numbers, one),
                    RawColumnData<short> numbers => Unpack(numbers, one),
                    RawColumnData<ushort> numbers => Unpack(numbers, one),
                    RawColumnData<sbyte> numbers => Unpack(numbers, one),
                    RawColumnData<byte> numbers => Unpack(numbers, one),
                    RawColumnData<bool> marks => Unpack(marks, one),
                    RawColumnData<DateTime> times => Unpack(times, one),
                    RawColumnData<Guid> ids => Unpack(ids, one),
                    _ => new(count, _ => null, []),
                };
                return column.Count >= count
                    ? column with
                    {
                        Count = count,
                    }
                    : throw new InvalidDataException("A column lacks values");
            }
        );

    private sealed record Column(int Count, Func<int, object?> Value, int[] Repetitions);
}
