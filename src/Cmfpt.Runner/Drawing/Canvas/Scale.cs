using System.Globalization;

namespace Cmfpt.Runner;

/// <summary>
/// Places values between 0 and 1, along an axis or a bar of colours, and chooses ticks that do not collide.
/// </summary>
internal sealed record Scale(double Low, double High, bool IsLog = false)
{
    private static readonly double[][] Mantissas =
    [
        [1, 1.5, 2, 3, 5, 7],
        [1, 2, 5],
        [1, 3],
        [1],
    ];
    private static readonly double[] Steps = [1, 2, 5, 10];

    /// <summary>The names of the whole numbers from 0, for a scale of things.</summary>
    public IReadOnlyList<string>? Names { get; private init; }

    /// <summary>Whether ticks fall on whole numbers with no separators, as years do.</summary>
    public bool IsWhole { get; init; }

    public static Scale Named(IReadOnlyList<string> names, bool reversed = false) =>
        reversed ? new(names.Count - 0.5, -0.5) { Names = names } : new(-0.5, names.Count - 0.5) { Names = names };

    /// <summary>
    /// Holds the finite values, with a margin. It is logarithmic if they span more than the given factor.
    /// </summary>
    public static Scale Around(
        IEnumerable<double> values,
        double logBeyond = double.PositiveInfinity,
        double margin = 0.06
    )
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            (low, high) = double.IsFinite(value) ? (Math.Min(low, value), Math.Max(high, value)) : (low, high);
        }

        if (low > high || high - low <= 1e-7 * Math.Abs(high))
        {
            double half = low > high || high == 0 ? 1 : 0.1 * Math.Abs(high);
            return low > high ? new(0, 1) : new(low - half, high + half);
        }

        return low > 0 && high / low > logBeyond
            ? new(low / Math.Pow(high / low, margin), high * Math.Pow(high / low, margin), IsLog: true)
            : new(low - (margin * (high - low)), high + (margin * (high - low)));
    }

    public double Position(double value) => Positions()(value);

    /// <summary>The same for many values, with the scale's own length found once.</summary>
    public Func<double, double> Positions()
    {
        double low = Low,
            length = IsLog ? Math.Log(High / Low) : High - Low;
        return IsLog ? value => Math.Log(value / low) / length : value => (value - low) / length;
    }

    /// <summary>The densest ticks whose labels keep apart.</summary>
    /// <param name="length">Of the axis, in pixels.</param>
    /// <param name="room">The pixels that a label needs along the axis.</param>
    public (double Position, string Label)[] Ticks(double length, Func<string, double> room) =>
        Candidates()
            .Select(values =>
                values
                    .Select(value => (Position: Position(value), Label: Label(value)))
                    .Where(tick => tick.Position is >= -1e-9 and <= 1 + 1e-9)
                    .ToArray()
            )
            .FirstOrDefault(
                ticks =>
                    ticks
                        .Zip(ticks.Skip(1))
                        .All(two =>
                            Math.Abs(two.First.Position - two.Second.Position) * length
                            >= (room(two.First.Label) + room(two.Second.Label)) / 2
                        ),
                []
            );

    private string Label(double value) =>
        Names?[(int)value]
        ?? value
            .ToString(
                IsWhole ? "0"
                    : value != 0 && Math.Abs(value) is < 1e-4 or >= 1e7 ? "0.########e0"
                    : "#,0.##########",
                CultureInfo.InvariantCulture
            )
            .Replace('-', '−');

    private IEnumerable<IEnumerable<double>> Candidates()
    {
        if (Names is not null)
        {
            return Enumerable.Range(1, Names.Count).Select(stride => Multiples(stride, 0, Names.Count - 1));
        }

        if (IsLog && High / Low > 3.5)
        {
            (double first, double last) = (Math.Floor(Math.Log10(Low)), Math.Log10(High));
            return Mantissas
                .Select(digits =>
                    Multiples(1, first, last).SelectMany(power => digits.Select(digit => digit * Math.Pow(10, power)))
                )
                .Concat(
                    Enumerable
                        .Range(2, 300)
                        .Select(stride => Multiples(stride, first, last).Select(power => Math.Pow(10, power)))
                );
        }

        double decade = Math.Pow(10, Math.Floor(Math.Log10((High - Low) / 10)));
        return Steps
            .Concat(Steps.Skip(1).Select(step => 10 * step))
            .Select(step => step * decade)
            .Where(step => step >= (High - Low) / 10)
            .Select(step => Multiples(IsWhole ? Math.Max(1, step) : step, Low, High));
    }

    private static IEnumerable<double> Multiples(double step, double from, double to)
    {
        for (double count = Math.Ceiling((from / step) - 1e-9); count <= (to / step) + 1e-9; count++)
        {
            yield return count == 0 ? 0 : count * step;
        }
    }
}
