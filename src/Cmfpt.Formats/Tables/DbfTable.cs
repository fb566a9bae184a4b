using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace Cmfpt.Formats;

/// <summary>
/// A dBase table, such as the attributes of a shapefile. Its numbers are text, and are kept so: they are often ids too
/// long for the types that libraries give them.
/// </summary>
internal static class DbfTable
{
    private const int LanguageByte = 29,
        FieldBytes = 32;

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

            Encoding text = EncodingOf(file, encoding, bytes[LanguageByte]);
            List<(string Name, char Type, Range Bytes)> fields = [];
            for (int at = FieldBytes, offset = 1; at + FieldBytes <= start && bytes[at] != '\r'; at += FieldBytes)
            {
                string name = text.GetString(bytes, at, 11).Split('\0')[0].Trim();
                fields.Add((name, (char)bytes[at + 11], offset..(offset += bytes[at + 16])));
                if (offset > size)
                {
                    throw new InvalidDataException("Its fields do not fit its records");
                }
            }

            List<Row?> rows = [new(0, [.. fields.Select(field => field.Name)])];
            for (int at = start; rows.Count <= count; at += size)
            {
                file.Cancellation.ThrowIfCancellationRequested();
                var cells = fields.Select(field => Cell(field.Type, bytes.AsSpan(at)[field.Bytes], text));
                rows.Add(bytes[at] == '*' ? null : new(rows.Count, [.. cells]));
            }

            if (rows.Count(row => row is null) is > 0 and int deleted)
            {
                file.PassOver(Wording.Count(deleted, "record"), "marked as deleted", "Restore any that are needed.");
            }

            return rows;
        });

    private static string Cell(char type, ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        string text = type is 'I' or 'B' or 'O' ? "" : encoding.GetString(bytes).Split('\0')[0].Trim();
        return (type, text) switch
        {
            ('I', _) => Phrases.Digits(BinaryPrimitives.ReadInt32LittleEndian(bytes)),
            ('B' or 'O', _) when bytes.Length == 8 => Cells.Text(BinaryPrimitives.ReadDoubleLittleEndian(bytes)),
            ('N' or 'F', ['*', ..]) or ('D', "00000000") => "",
            ('M', _) => Cells.Refused("memos, whose text is in another file"),
            ('N' or 'F', _)
                when text.Split('.') is [var whole, .. var rest]
                    && rest.All(fraction => fraction.Trim('0').Length == 0)
                    && Int128.TryParse(whole, CultureInfo.InvariantCulture, out Int128 number) => number.ToString(
                CultureInfo.InvariantCulture
            ),
            ('N' or 'F', _)
                when double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out double number) =>
                Cells.Text(number),
            ('D', { Length: 8 }) => $"{text[..4]}-{text[4..6]}-{text[6..]}",
            ('L', _) => text is "T" or "t" or "Y" or "y" ? "True"
            : text is "F" or "f" or "N" or "n" ? "False"
            : "",
            _ => text,
        };
    }

    /// <summary>As asked, else as the .cpg file says, else by the language mark in the header.</summary>
    private static Encoding EncodingOf(InputFile file, string? asked, byte language)
    {
        string? page = file.Sibling(".cpg")
            ?.HeadText.Replace("ANSI", "", StringComparison.Ordinal)
            .Replace("ISO", "", StringComparison.Ordinal)
            .Trim(' ', '-', '\r', '\n');
        page =
            page?.StartsWith("8859", StringComparison.Ordinal) == true ? $"iso-8859-{page[4..].TrimStart('-')}" : page;

        // Writers put the marks of Windows-1252 on UTF-8 too, so those are left to the lenient decoder.
        int marked = language switch
        {
            0x01 or 0x09 or 0x0B or 0x0D or 0x0F or 0x11 or 0x15 or 0x18 or 0x19 or 0x1B => 437,
            0x02 or 0x0A or 0x0E or 0x10 or 0x12 or 0x14 or 0x16 or 0x1A or 0x1D or 0x25 or 0x37 => 850,
            0x1F or 0x22 or 0x23 or 0x40 or 0x64 or 0x87 => 852,
            0x08 or 0x17 or 0x66 => 865,
            0x26 or 0x65 => 866,
            0x1C or 0x6C => 863,
            0x6B or 0x88 => 857,
            0x6A or 0x86 => 737,
            0x24 => 860,
            0x67 => 861,
            0x50 or 0x7C => 874,
            0x13 or 0x7B => 932,
            0x4D or 0x7A => 936,
            0x4E or 0x79 => 949,
            0x4F or 0x78 => 950,
            0x7D => 1255,
            0x7E => 1256,
            0xC8 => 1250,
            0xC9 => 1251,
            0xCA => 1254,
            0xCB => 1253,
            0xCC => 1257,
            _ => 0,
        };
        return asked is not null
            ? Decoding.Require(file, asked)
            : (page is null ? null : Decoding.Named(page))
                ?? (marked > 0 ? Decoding.Require(file, Phrases.Digits(marked)) : Decoding.Lenient(file));
    }
}
