using System.Globalization;
using Cmfpt.Formats;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>Writes RFC 4180 fields that pandas and R read as they are, and that a spreadsheet will not run.</summary>
internal sealed class CsvWriter(TextWriter writer, CancellationToken cancellation)
{
    private bool inRow;

    /// <summary>A whole row of text, such as the header.</summary>
    public void Row(params IEnumerable<string> fields)
    {
        foreach (string field in fields)
        {
            Text(field);
        }

        EndRow();
    }

    /// <summary>Text that a spreadsheet would take for a formula gets an apostrophe before it.</summary>
    public CsvWriter Text(string? text) => Field(TidyWriter.Field(text ?? ""));

    /// <summary>The shortest digits that give the same double back. Undefined is empty, and infinity is Inf.</summary>
    public CsvWriter Number(double value)
    {
        if (!double.IsFinite(value))
        {
            return Field(
                double.IsNaN(value) ? ""
                : value > 0 ? "Inf"
                : "-Inf"
            );
        }

        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        return Field(digits[..length]);
    }

    /// <summary>Two fields: the value and its standard error.</summary>
    public CsvWriter Estimate(Estimate estimate) => Number(estimate.Value).Number(estimate.StandardError);

    public void EndRow()
    {
        cancellation.ThrowIfCancellationRequested();
        writer.Write('\n');
        inRow = false;
    }

    private CsvWriter Field(ReadOnlySpan<char> field)
    {
        if (inRow)
        {
            writer.Write(',');
        }

        writer.Write(field);
        inRow = true;
        return this;
    }
}
