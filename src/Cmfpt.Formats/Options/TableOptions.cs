namespace Cmfpt.Formats;

/// <summary>The character between the whole part of a number and its fraction.</summary>
public enum DecimalMark
{
    /// <summary>Found from the values; a column that could be read both ways is refused.</summary>
    Auto,

    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}

/// <summary>How a table is written. Whatever is not set is found from the file.</summary>
public sealed record TableOptions
{
    /// <summary>The character between fields. A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether the first row names the columns.</summary>
    public bool? Header { get; init; }

    /// <summary>The name of the encoding of text without a byte-order mark, such as <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The decimal mark of a column whose values could be read both ways.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>The name of the sheet in a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// The rows to read, by terms such as <c>year=2021</c>. A row must have one of the values given for each column.
    /// <c>year=*</c> takes them all, and says that adding them up is meant.
    /// </summary>
    public IReadOnlyList<string> Where { get; init; } = [];
}
