using System.Buffers.Binary;
using System.Text;
using NetTopologySuite.IO.Esri.Dbf;

namespace Cmfpt.Formats;

/// <summary>A dBase table, such as the attributes of a shapefile.</summary>
internal static class DbfTable
{
    private const int LanguageByte = 29;

    public static TableFile Open(InputFile file, string? encoding) =>
        TableFile.Listed(file, "dBase", [.. Records(file, encoding).OfType<Row>()]);

    /// <summary>The field names, then each record with its number as its line; null for a deleted record.</summary>
    public static List<Row?> Records(InputFile file, string? encoding) => file.Parse("dBase file", () =>
        {
            byte[] bytes = file.ReadAll();
            long count = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(4));
            int start = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8)),
                size = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(10));
            if (size == 0 || start + (count * size) > bytes.Length)
            {
                throw file.Error(
                    $"it is too short for the {Wording.Count(count, "record")} that it declares. "
                        + "Check that the file is whole."
                );
            }

            using var reader = new DbfReader(new MemoryStream(bytes), EncodingOf(file, encoding, bytes[LanguageByte]));
            List<Row?> rows = [new(0, [.. reader.Fields.Select(field => field.Name)])];
            while (reader.Read(out bool deleted))
            {
                file.Cancellation.ThrowIfCancellationRequested();
                rows.Add(deleted ? null : new(rows.Count, [.. reader.Fields.Select(field => Cells.Text(field.Value))]));
            }

            return rows;
        });

    /// <summary>
    /// As asked, else as the .cpg file says, else null to leave it to the language mark in the header.
    /// </summary>
    private static Encoding? EncodingOf(InputFile file, string? asked, byte language)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return asked is not null ? Decoding.Require(file, asked)
            : file.Sibling(".cpg") is { } page
            && Decoding.Named(page.HeadText.Replace("ANSI", "", StringComparison.Ordinal).Trim()) is { } named
                ? named
            : language == 0 ? Decoding.Lenient(file)
            : null;
    }
}
