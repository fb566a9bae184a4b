using System.Runtime.InteropServices;
using System.Text.Json;
using Cmfpt.Solvers;
using ParquetSharp;
using ParquetSharp.IO;

namespace Cmfpt.Formats;

/// <summary>A Parquet file, decoded by Apache Arrow's own reader through ParquetSharp.</summary>
internal sealed class ParquetFile
{
    // What a row, or a value in a list, takes in memory once it is read.
    private const int ValueBytes = 32;

    // The native reader works on these in place.
    private readonly byte[] bytes;

    public ParquetFile(InputFile file)
    {
        byte[] all = file.ReadAll();
        (File, Limit, bytes) = (file, Packing.Limit(all.Length), GC.AllocateArray<byte>(all.Length, pinned: true));
        all.CopyTo(bytes, 0);
        (Reader, Columns) = Parse(file, Start);
    }

    public InputFile File { get; }

    public long Limit { get; }

    public ParquetFileReader Reader { get; }

    /// <summary>The parts of each column, by its name. A plain column has one.</summary>
    public ILookup<string, ParquetColumn> Columns { get; }

    /// <summary>The names of the columns of shapes.</summary>
    public IEnumerable<string> Shapes =>
        Metadata("geo")
            .Member("columns")
            .Fields()
            .Select(column => column.Name)
            .Union(Columns.Where(column => column.First().IsGeometry).Select(column => column.Key));

    /// <summary>Opens it as a table. In a table of nodes, an index that pandas did not name may hold the ids.</summary>
    public static TableFile Open(InputFile file, bool ofNodes) =>
        Parse(file, () => new ParquetFile(file).Table(ofNodes));

    /// <summary>Runs Arrow's reader, whose own messages hold the mangled names of its classes.</summary>
    public static T Parse<T>(InputFile file, Func<T> parse) =>
        file.Parse("Parquet file", () =>
        {
            try
            {
                return parse();
            }
            catch (ParquetException error)
            {
                throw new InvalidDataException("It is cut short, damaged or encrypted", error);
            }
        });

    public JsonElement Metadata(string key) =>
        Reader.FileMetaData.KeyValueMetadata.TryGetValue(key, out string? json)
            ? Parse(File, () => JsonSerializer.Deserialize<JsonElement>(json))
            : default;

    public InvalidInputException TooLarge() => Packing.PastLimit(File, Limit, "Save it as CSV.");

    /// <summary>An index that pandas stores as its start and step alone. Its name is null if there is none.</summary>
    public (string? Name, IEnumerable<string> Numbers) Range() =>
        Metadata("pandas").Member("index_columns").Items() is [var range] && range.Has("step")
            ? (
                Cells.Text(range.Member("name")),
                Enumerable
                    .InfiniteSequence(range.Member("start").GetInt64(), range.Member("step").GetInt64())
                    .Select(number => Phrases.Digits(number))
            )
            : (null, []);

    /// <summary>The columns as pandas would write them as CSV, but with lists and nameless row numbers last.</summary>
    public TableFile Table(bool ofNodes)
    {
        string[] index = Array.ConvertAll(Metadata("pandas").Member("index_columns").Items(), Cells.Text),
            shapes = [.. Shapes];
        List<(string Name, IEnumerable<string[]> Rows)> columns =
        [
            .. from column in Columns
            where !shapes.Contains(column.Key)
            orderby index.Contains(column.Key) descending, column.Any(part => part.Path.Length > 1)
            let isNameless = column.Key.StartsWith("__index_level_", StringComparison.Ordinal)
            select (isNameless ? "" : column.Key, Lists([.. column])),
        ];
        var (name, numbers) = Range();
        var range = (name, numbers.Select(number => new[] { number }));
        columns.InsertRange(0, name is [_, ..] && !Columns.Contains(name) ? [range!] : []);

        // Ids beside lists give a row for each label, as a JSON object of lists does.
        bool spreads = columns.Count == 2 && Columns[columns[1].Name].ToArray() is [{ Depth: 1 }];

        // Row numbers from 0 add nothing to a lone column, which is joined by position.
        bool hasIds = spreads || ColumnNames.Find([.. columns.Select(column => column.Name)], ColumnNames.Id) >= 0;
        if (name == "" && ofNodes && !hasIds && (columns.Count > 1 || !Numbers.CountFrom(0, numbers.Take(2))))
        {
            columns.Add(range!);
        }

        return new(File, new(), "Parquet", () => new ParquetRows(this, columns, spreads), byHand: false)
        {
            IsMultiLabel = spreads && columns[1].Rows.Any(labels => labels.Length > 1),
        };
    }

    /// <summary>Parts the values of a column where a list of this depth, or an outer one, starts.</summary>
    public static IEnumerable<List<(object? Value, int Repetition)>> Split(
        IEnumerable<(object? Value, int Repetition)> values,
        int depth
    )
    {
        List<(object?, int)> list = [];
        foreach (var value in values.Append((null, 0)))
        {
            if (value.Item2 <= depth && list.Count > 0)
            {
                yield return list;
                list = [];
            }

            list.Add(value);
        }
    }

    /// <summary>The different values in each row of a column: one, unless it holds lists.</summary>
    private static IEnumerable<string[]> Lists(ParquetColumn[] parts) =>
        parts switch
        {
            [{ Depth: 0 } plain] => plain.Values().Select(one => new[] { plain.Text(one.Value) }),
            [{ Depth: 1 } list] => Split(list.Values(), 0)
                .Select(row => row.Select(one => list.Text(one.Value)).Distinct().ToArray()),
            _ => Enumerable.Repeat(new[] { Cells.Refused("nested values") }, int.MaxValue),
        };

    private (ParquetFileReader, ILookup<string, ParquetColumn>) Start()
    {
        try
        {
            nint start = Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0);
            using var buffer = new ParquetSharp.IO.Buffer(start, bytes.Length);
            using var source = new BufferReader(buffer);
            var reader = new ParquetFileReader(source);
            FileMetaData whole = reader.FileMetaData;
            double unpacked = 0;
            double[] values = new double[whole.NumColumns];
            for (int group = 0; group < whole.NumRowGroups; group++)
            {
                using RowGroupReader rows = reader.RowGroup(group);
                for (int column = 0; column < values.Length; column++)
                {
                    using ColumnChunkMetaData chunk = rows.MetaData.GetColumnChunkMetaData(column);
                    unpacked += Math.Max(0, chunk.TotalUncompressedSize);
                    values[column] += Math.Max(0, chunk.NumValues);
                }
            }

            var parts = values.Select((_, column) => new ParquetColumn(this, column, whole.Schema.Column(column)));
            return Math.Max(unpacked, ValueBytes * values.Append(whole.NumRows).Max()) <= Limit
                ? (reader, parts.ToLookup(part => part.Path[0]))
                : throw TooLarge();
        }
        catch (DllNotFoundException error)
        {
            throw File.Error("Arrow, which reads Parquet, does not load on this system. Save it as CSV.", cause: error);
        }
    }
}
