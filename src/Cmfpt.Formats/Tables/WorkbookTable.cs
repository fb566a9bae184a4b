using System.IO.Compression;
using System.Text;
using Cmfpt.Solvers;
using ExcelDataReader;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>One sheet of an Excel workbook (.xlsx or .xls), read by ExcelDataReader.</summary>
internal static class WorkbookTable
{
    public static TableFile Open(InputFile file, TableOptions options)
    {
        var sheets = file.Parse("workbook", () => Sheets(file, options.Sheet));
        var open = sheets.FindAll(sheet => sheet.Rows?.Count > 0);
        var tables = open.FindAll(sheet => sheet.Rows!.Count(row => row.Filled > 1) > 1);
        if ((tables.Count > 0 ? tables : open) is not [var (name, rows, _)])
        {
            string problem =
                open.Count > 1 ? "several of its sheets hold a table"
                : options.Sheet is null ? "its sheets are empty"
                : $"it has no sheet {Quote(options.Sheet)} with rows";
            throw file.Error(
                $"{problem}. Name one with {Option.ClassSheet} ({Option.GraphSheet} for a graph): "
                    + $"{List(sheets.Select(sheet => sheet.Name))}."
            );
        }

        foreach (var (other, read, _) in sheets.Where(sheet => sheet.Name != name && sheet.Length > 0))
        {
            bool isHidden = options.Sheet is null && read is null;
            string why = isHidden ? "which is hidden" : read is null ? "as another was named" : "which holds no table";
            Notice wayOut = $"Name the one you mean with {Option.ClassSheet} ({Option.GraphSheet} for a graph).";
            file.PassOver($"sheet {Quote(other)}", why, isHidden ? wayOut : null);
        }

        // A table may start further right than column A.
        int margin = rows!.Min(row => Array.FindIndex(row.Cells, cell => cell.Length > 0));
        List<Row> shifted = rows!.ConvertAll(row => row with { Cells = row.Cells[margin..] });
        return new TableFile(file, options, $"sheet {Quote(name)}", () => new ListedRows(shifted));
    }

    /// <summary>Every sheet, with the rows of the one asked for, or of each visible one.</summary>
    private static List<(string Name, List<Row>? Rows, int Length)> Sheets(InputFile file, string? asked)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(WithErrorsAsText(file));
        List<(string, List<Row>?, int)> sheets = [];
        do
        {
            bool wanted = asked is null
                ? reader.VisibleState is null or "visible"
                : asked.Equals(reader.Name, StringComparison.OrdinalIgnoreCase);
            sheets.Add((reader.Name, wanted ? RowsOf(reader, file) : null, reader.RowCount));
        } while (reader.NextResult());
        return sheets;
    }

    /// <summary>
    /// The library reads an error such as #DIV/0! as an empty cell, so such cells are first retyped as text.
    /// </summary>
    private static MemoryStream WithErrorsAsText(InputFile file)
    {
        var copy = new MemoryStream();
        copy.Write(file.ReadAll());
        foreach (
            InputFile sheet in file.IsZip
                ? file.Members.Where(member => member.Name.Contains("/worksheets/", StringComparison.Ordinal))
                : []
        )
        {
            if (sheet.ReadAll() is var xml && xml.AsSpan().IndexOf(" t=\"e\""u8) >= 0)
            {
                using var zip = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true);
                using Stream entry = zip.GetEntry(sheet.Name[(file.Name.Length + 1)..])!.Open();
                entry.Write(
                    Encoding.UTF8.GetBytes(
                        Encoding.UTF8.GetString(xml).Replace(" t=\"e\"", " t=\"str\"", StringComparison.Ordinal)
                    )
                );
            }
        }

        copy.Position = 0;
        return copy;
    }

    private static List<Row> RowsOf(IExcelDataReader reader, InputFile file)
    {
        const int MostRows = 1 << 20;
        List<Row> rows = [];
        for (long line = 1; reader.Read(); line++)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            if (line > MostRows || line * reader.FieldCount > Limits.CountCells)
            {
                throw file.Error(
                    $"sheet {Quote(reader.Name)} spans more than {Wording.Count(MostRows, "row")} or "
                        + $"{Wording.Count(Limits.CountCells, "cell")}. Save it as CSV."
                );
            }

            var row = new Row(line, [.. Enumerable.Range(0, reader.FieldCount).Select(column => Cell(reader, column))]);
            if (row.Filled > 0)
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private static string Cell(IExcelDataReader reader, int column)
    {
        string text = Cells.Text(reader.GetValue(column));
        if (reader.GetValue(column) is not double number)
        {
            return text;
        }

        // A format such as 00000 is how a sheet shows the leading zeros of an id. A true number such as 1.234 gets a
        // fourth decimal, so that it cannot pass for a number of thousands, as the same text could.
        return !double.IsInteger(number) ? text + (Numbers.Evidence(text) == DecimalMark.Auto ? "0" : "")
            : number >= 0
            && reader.GetNumberFormatString(column) is { } format
            && !format.AsSpan().ContainsAnyExcept('0')
                ? text.PadLeft(format.Length, '0')
            : text;
    }
}
