namespace Cmfpt.Formats;

/// <summary>Reads the cells that say which group or unit a system is of.</summary>
internal static class GroupCells
{
    /// <summary>Empty for what R, pandas, SQL and spreadsheets write in place of a value.</summary>
    public static ReadOnlySpan<char> Name(ReadOnlySpan<char> cell) =>
        cell is "NA" or "N/A" or "NaN" or "nan" or "NULL" or "#N/A" or "<NA>" ? [] : Spelling.Canonical(cell);
}
