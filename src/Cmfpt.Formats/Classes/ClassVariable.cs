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
                CutPoints.Count > 0
                || options.ClassOrder.Count > 0
                || classes is ClassCounts { Names.Count: > 8 }
                || (classes.Names.Count > 2 && AreRisingRanges(classes.Names)),
        };

    private static bool AreRisingRanges(IReadOnlyList<string> names)
    {
        double last = 0;
        foreach (string name in names)
        {
            if (!Numbers.TryParse(FirstNumber().Match(name).Value, DecimalMark.Point, out double first) || first < last)
            {
                return false;
            }

            last = first;
        }

        return names.Count(Range().IsMatch) >= Math.Max(1, names.Count - 2);
    }

    [GeneratedRegex(@"[0-9]+(,[0-9]{3})*(\.[0-9]+)?")]
    private static partial Regex FirstNumber();

    [GeneratedRegex(@"[0-9][kK]?[ _]?(to|-|–)[ _]?\W?[0-9]")]
    private static partial Regex Range();
}
