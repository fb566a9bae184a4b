using System.ComponentModel;
using System.Globalization;
using Cmfpt.Formats;

namespace Cmfpt.Runner;

/// <summary>The flags that turn a table's columns into classes.</summary>
[Category("Classes")]
internal abstract class ClassFlags : TableFlags
{
    [Option(
        "id-column",
        MetaValue = "C",
        HelpText = "The column of the table with the node ids. Default: the one that matches."
    )]
    public string? IdColumn { get; set; }

    [Option(
        "id-prefix",
        MetaValue = "N",
        HelpText = "Cut the table's ids to N characters and sum their counts; 11 gives US tracts."
    )]
    public int? IdPrefix { get; set; }

    [Option("class-column", MetaValue = "C", HelpText = "The column or node attribute with the classes.")]
    public string? ClassColumn { get; set; }

    [Option(
        "count-columns",
        MetaValue = "C,C",
        HelpText = "The columns of counts; also 'income*', A..D, A-B, A+B and NAME=A+B. Default: those "
            + "that part one population."
    )]
    public string? CountColumns { get; set; }

    [Option("largest-of", MetaValue = "C,C", HelpText = "Give each node the class of the largest of these columns.")]
    public string? LargestOf { get; set; }

    [Option(
        "thresholds",
        MetaValue = "X,X",
        HelpText = "Cut a numeric --class-column at these values; a value at a threshold goes above it."
    )]
    public string? Thresholds { get; set; }

    [Option(
        "quantiles",
        MetaValue = "N",
        HelpText = "Cut a numeric --class-column, or the ordered brackets of --counts, into N classes of equal size."
    )]
    public int? Quantiles { get; set; }

    [Option(
        "class-names",
        MetaValue = "A,B",
        HelpText = "Names for the classes of a cut, lowest first, or for the count columns, or for one column of "
            + "shares and the rest."
    )]
    public string? ClassNames { get; set; }

    [Option("merge", MetaValue = "NAME=A+B", HelpText = "Put classes together, as in 'Left=Labour+Green,Other=*'.")]
    public string? Merge { get; set; }

    [Option("merge-table", MetaValue = "FILE", HelpText = "The same by a table of each class and its new name.")]
    public string? MergeTable { get; set; }

    [Option("class-order", MetaValue = "A,B", HelpText = "Every class, in the order wanted. Default: 2 before 10.")]
    public string? ClassOrder { get; set; }

    [Option("missing", MetaValue = "X,X", HelpText = "Values that stand for an empty cell in the table, such as NA.")]
    public string? Missing { get; set; }

    protected ReadOptions ToClassOptions() =>
        new()
        {
            IdColumn = IdColumn,
            IdPrefix = IdPrefix,
            ClassColumn = ClassColumn,
            CountColumns = Items(CountColumns),
            LargestOf = Items(LargestOf),
            Thresholds = Array.ConvertAll(Items(Thresholds), Threshold),
            Quantiles = Quantiles,
            ClassNames = Items(ClassNames),
            ClassOrder = Items(ClassOrder),
            Missing = Items(Missing),
            Merge = Items(Merge),
            MergePath = MergeTable,
            ClassTable = ClassTable,
        };

    // Shifting the exponent makes 50.1% the very same double as 0.501 in a table.
    private static double Threshold(string text) =>
        double.TryParse(
            text.EndsWith('%') ? text[..^1] + "e-2" : text,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        )
            ? value
            : throw new UsageException(
                $"{Flag("--thresholds")} takes numbers with a decimal point, such as 0.25,0.5 or 50%, not \"{text}\"."
            );
}
