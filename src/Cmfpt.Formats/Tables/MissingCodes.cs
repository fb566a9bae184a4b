namespace Cmfpt.Formats;

/// <summary>
/// Finds the numbers in a column that stand for no value. Whatever the office or the tool, such a code is a run of
/// one digit, as in -999, 99997 and -666666666, or the end of a binary type, and lies far outside the real values.
/// </summary>
internal sealed class MissingCodes
{
    private double least = double.PositiveInfinity,
        most = double.NegativeInfinity;

    /// <param name="first">The first values of the column, or all of them.</param>
    public MissingCodes(IEnumerable<double> first)
    {
        foreach (double value in first)
        {
            Widen(!IsInside(value) && RunLength(value) == 0 ? value : double.NaN);
        }
    }

    /// <summary>From the first rows of a column.</summary>
    public MissingCodes(TableCursor rows, int column)
        : this(rows.Sample.Select(row => Numbers.Value(row[column]))) { }

    /// <summary>Whether a value lies among the real ones so far, and so is real too.</summary>
    public bool IsInside(double value) => !(value < least || value > most);

    /// <summary>True for a code, false for a real value, and null where it could be either.</summary>
    public bool? IsCode(double value)
    {
        if (IsInside(value))
        {
            return false;
        }

        double scale = Math.Max(Math.Max(-least, most), 0),
            times = scale > 0 ? Math.Abs(value) / scale : 0;
        bool isOnlyNegative = value < 0 && least >= 0;
        int run = isOnlyNegative || times > 2 ? RunLength(value) : 0;
        bool? isCode =
            (run >= 3 && isOnlyNegative) || (run >= (value < 0 ? 3 : 5) && times > 10) ? true
            : run >= 3 || (run > 0 && isOnlyNegative && most > 1) || (run == 2 && times > 5) ? null
            : false;
        Widen(isCode == false && run == 0 ? value : double.NaN);
        return isCode;
    }

    /// <summary>How many digits stand before the point, if the number has the shape of a code; else 0.</summary>
    private static int RunLength(double value)
    {
        double size = Math.Abs(value);
        string digits = Cells.Text(size).Replace(".", "", StringComparison.Ordinal);
        bool isRun =
            value is -1 or -9 or -32768 or 32767 or 65535 or int.MinValue or int.MaxValue or uint.MaxValue
            || size > 1e30
            || (digits is ['9', '9', ..] && digits.TrimStart('9') is "" or [>= '5' and <= '8'])
            || (digits is ['9', '9', '9', ..] && digits.TrimStart('9') is [_])
            || (digits.Distinct().Count() == 1 && digits.Length >= (digits[0] < '7' ? 5 : 3));
        return isRun && size >= 1 ? (int)Math.Log10(size) + 1 : 0;
    }

    private void Widen(double value) => (least, most) = (double.MinNumber(least, value), double.MaxNumber(most, value));
}
