using System.Text.RegularExpressions;
using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>What the classes are classes of, as far as the files and the options say.</summary>
public sealed partial record ClassVariable
{
    private static readonly string[] Bland = ["", "class", "classes", "label", "labels", "value", "category", "y"];

    /// <summary>The column or attribute, such as "partner"; null if it has no name that says more than "class".</summary>
    public string? Name { get; init; }

    /// <summary>Where a numeric column was cut into classes. A value at a cut is in the class above it.</summary>
    public IReadOnlyList<double> CutPoints { get; init; } = [];

    /// <summary>Whether the classes follow one another, as income brackets do.</summary>
    public bool IsOrdered { get; init; }

    internal static string? Telling(string column) =>
        ColumnNames.IsOneOf(column, Bland) || Numbers.Is(column) ? null : column;

    /// <summary>Cuts and --class-order give an order. So do rising ranges, and a long row of count columns.</summary>
    internal ClassVariable For(Membership classes, ReadOptions options) =>
        this with
        {
            IsOrdered =
                IsOrdered
                || CutPoints.Count > 0
                || options.Quantiles is not null
                || options.ClassOrder.Count > 0
                || classes is ClassCounts { Names.Count: > 8 }
                || (classes.Names.Count > 2 && AreRisingRanges(classes.Names)),
        };

    /// <summary>Whether the numbers in the names both rise and fall, as when brackets were sorted as text.</summary>
    internal static bool AreJumbled(IReadOnlyList<string> names) =>
        Steps(names).Any(step => step > 0) && Steps(names).Any(step => step < 0);

    private static bool AreRisingRanges(IReadOnlyList<string> names) =>
        Steps(names).All(step => step >= 0) && names.Count(Range().IsMatch) >= Math.Max(1, names.Count - 2);

    /// <summary>From the first number in each name to that in the next; NaN where one has none.</summary>
    private static IEnumerable<double> Steps(IReadOnlyList<string> names)
    {
        var numbers = names.Select(name =>
            Numbers.TryParse(FirstNumber().Match(name).Value, DecimalMark.Point, out double first) ? first : double.NaN
        );
        return numbers.Zip(numbers.Skip(1), (one, next) => next - one);
    }

    [GeneratedRegex(@"[0-9]+(,[0-9]{3})*(\.[0-9]+)?")]
    private static partial Regex FirstNumber();

    [GeneratedRegex(@"[0-9][kK]?[ _]?(to|-|–)[ _]?\W?[0-9]")]
    private static partial Regex Range();
}
