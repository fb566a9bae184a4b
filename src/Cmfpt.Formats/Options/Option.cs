using System.Runtime.CompilerServices;
using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>
/// The options that errors and warnings refer to: <c>$"If it is an edge, use {Option.Header.Set(false)}."</c>
/// </summary>
internal static class Option
{
    private const string Read = "ReadOptions",
        Table = "TableOptions",
        Votes = "RollCallOptions",
        Outside = "OutsideSource";

    public static Remedy Format => Of(Read);
    public static Remedy Directed => Of(Read);
    public static Remedy Transpose => Of(Read);
    public static Remedy Duplicates => Of(Read);
    public static Remedy SourceColumn => Of(Read);
    public static Remedy TargetColumn => Of(Read);
    public static Remedy WeightColumn => Of(Read);
    public static Remedy GraphIdColumn => Of(Read);
    public static Remedy NodeIdsPath => Of(Read);
    public static Remedy SortIds => Of(Read);
    public static Remedy Points => Of(Read);
    public static Remedy Neighbours => Of(Read);
    public static Remedy MaxDistance => Of(Read);
    public static Remedy Degrees => Of(Read);
    public static Remedy Snap => Of(Read);
    public static Remedy LinkIslands => Of(Read);
    public static Remedy Layer => Of(Read);
    public static Remedy ClassesPath => Of(Read);
    public static Remedy CountsPath => Of(Read);
    public static Remedy IdColumn => Of(Read);
    public static Remedy IdPrefix => Of(Read);
    public static Remedy ClassColumn => Of(Read);
    public static Remedy CountColumns => Of(Read);
    public static Remedy LargestOf => Of(Read);
    public static Remedy Thresholds => Of(Read);
    public static Remedy Quantiles => Of(Read);
    public static Remedy ClassNames => Of(Read);
    public static Remedy Merge => Of(Read);
    public static Remedy MergePath => Of(Read);
    public static Remedy ClassOrder => Of(Read);
    public static Remedy Missing => Of(Read);
    public static Remedy GraphSheet => Of(Read, "GraphTable.Sheet");
    public static Remedy ClassSheet => Of(Read, "ClassTable.Sheet");
    public static Remedy GraphWhere => Of(Read, "GraphTable.Where");
    public static Remedy ClassWhere => Of(Read, "ClassTable.Where");
    public static Remedy ClassSeparator => Of(Read, "ClassTable.Separator");
    public static Remedy Separator => Of(Table);
    public static Remedy Header => Of(Table);
    public static Remedy Encoding => Of(Table);
    public static Remedy DecimalMark => Of(Table);
    public static Remedy MembersPaths => Of(Votes);
    public static Remedy Congresses => Of(Votes);
    public static Remedy Chamber => Of(Votes);
    public static Remedy MemberColumn => Of(Votes);
    public static Remedy PartyColumn => Of(Votes);
    public static Remedy RollCallColumn => Of(Votes);
    public static Remedy VoteColumn => Of(Votes);
    public static Remedy Yea => Of(Votes);
    public static Remedy Nay => Of(Votes);
    public static Remedy SplitBy => Of("SampleColumns");
    public static Remedy NameColumn => Of(Outside);
    public static Remedy Where => Of(Outside);
    public static Remedy AveragesRepeats => Of(Outside);

    public static Remedy Set(this Remedy option, object value) => option with { Value = value };

    public static Remedy Set(this Remedy option, string[] items) => option with { Value = items };

    private static Remedy Of(string type, [CallerMemberName] string property = "") => new($"{type}.{property}");
}
