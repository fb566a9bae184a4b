using System.Globalization;

namespace Cmfpt.Solvers;

/// <summary>The default order of class names, the same in every locale.</summary>
public static class NaturalOrder
{
    /// <summary>
    /// Puts numbers first, by value (−1, 0.5, 2, 10), then other names with runs of digits compared by value
    /// (c2 before c10) and letters without regard to case.
    /// </summary>
    public static IComparer<string> Comparer { get; } = Comparer<string>.Create(Compare);

    private static int Compare(string left, string right)
    {
        int order = Value(left).CompareTo(Value(right));
        order = order != 0 ? order : CompareRuns(left, right);
        return order != 0 ? order : string.CompareOrdinal(left, right);
    }

    private static double Value(string name) =>
        double.TryParse(
            name,
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out double value
        ) && double.IsFinite(value)
            ? value
            : double.PositiveInfinity;

    private static int CompareRuns(ReadOnlySpan<char> left, ReadOnlySpan<char> right)
    {
        while (!left.IsEmpty && !right.IsEmpty)
        {
            int order;
            if (char.IsAsciiDigit(left[0]) && char.IsAsciiDigit(right[0]))
            {
                ReadOnlySpan<char> first = TakeDigits(ref left),
                    second = TakeDigits(ref right);
                order = first.Length != second.Length ? first.Length - second.Length : first.SequenceCompareTo(second);
            }
            else
            {
                order = char.ToUpperInvariant(left[0]) - char.ToUpperInvariant(right[0]);
                left = left[1..];
                right = right[1..];
            }

            if (order != 0)
            {
                return order;
            }
        }

        return left.Length - right.Length;
    }

    private static ReadOnlySpan<char> TakeDigits(scoped ref ReadOnlySpan<char> text)
    {
        int end = text.IndexOfAnyExceptInRange('0', '9');
        ReadOnlySpan<char> digits = end < 0 ? text : text[..end];
        text = text[digits.Length..];
        return digits.TrimStart('0');
    }
}
