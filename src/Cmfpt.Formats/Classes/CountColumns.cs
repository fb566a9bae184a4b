using System.IO.Enumeration;
using System.Text.RegularExpressions;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>A class in a wide table: its name, its column, and the column (or −1) that is taken away from it.</summary>
internal sealed record CountColumn(string Name, int Column, int Less = -1);

/// <summary>Chooses the columns of a wide table that hold counts.</summary>
internal sealed partial class CountColumns(Join join)
{
    private readonly TableCursor rows = join.Rows;

    /// <summary>The column of totals that was left out, or −1.</summary>
    public int Total { get; private set; } = -1;

    /// <summary>The numeric columns that were left out unasked.</summary>
    public List<string> LeftOut { get; } = [];

    private bool IsCensus =>
        rows.HeaderRows == 2
        && rows.Table.Sample[1]
            .Cells.Any(cell =>
                cell.Contains("!!", StringComparison.Ordinal)
                || cell.StartsWith("Estimate", StringComparison.Ordinal)
                || cell == "Geography"
            );

    public List<CountColumn> Choose(IReadOnlyList<string> asked, string? valueColumn)
    {
        if (asked.Count > 0)
        {
            return Named([.. asked.SelectMany(Select).Distinct()]);
        }

        int values = valueColumn is null ? -1 : rows.Column(valueColumn);
        int[] numeric = [.. join.OtherColumns().Where(column => column != values && MayBeNumeric(column))];
        int[] parts = Parts([
            .. numeric.Where(column =>
                !(
                    rows.HasHeader
                    && (
                        NotCounts().IsMatch(rows.Header[column])
                        || (IsCensus && ColumnNames.IsOneOf(Label(column), ColumnNames.Id))
                    )
                )
            ),
        ]);
        parts = WithoutRepeatedShares(parts);
        parts = [.. parts.Where(column => !IsSumOfOthers(column, parts))];
        LeftOut.AddRange(numeric.Except(parts).Select(column => rows.Header[column]));
        return parts.Length > 0
            ? Named([.. parts.Select(column => new CountColumn("", column))])
            : throw rows.Table.File.Error(
                "no column holds counts. Name them with --count-columns, or use --classes for labels. "
                    + $"It has {LabelReader.Choices(join, -1)}."
            );
    }

    [GeneratedRegex(
        @"^(geo[._ ]?id\d*|.*fips.*|id|.*[._ ]id|.*code|state(fp\d*)?|county(fp\d*)?"
            + @"|tract(ce\d*)?|block.?group|year|lat(itude)?|lon(g|gitude)?"
            + @"|area|perimeter|a(land|water)\d*|shape_(area|leng(th)?)|objectid|fid|intpt(lat|lon)\d*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NotCounts();

    [GeneratedRegex(
        @"margin of error|^annotation of|(^|[._ ])moe($|[._ ])|^HD02_|_\d{3,4}(M|MA|EA|PM|PE)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Margin();

    [GeneratedRegex(
        @"^(total|all|sum)([._ ]?(pop(ulation)?|households?|people|persons|count))?:?$"
            + @"|^(pop(ulation)?|HD01_VD01|[BC]\d{5}[A-Z]?_001E?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Whole();

    [GeneratedRegex(@"^\s*(!!)?(Estimate(; |!!))?(Total:?( - |!!))?")]
    private static partial Regex CensusPrefix();

    [GeneratedRegex(
        @"(^|[._ (])(pct|perc|percent|percentage|share|prop|proportion|frac|fraction)($|[._ )])|%|^(pct|percent)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Share();

    /// <summary>
    /// Whether one column has only whole numbers, as counts do, and another mostly fractions, as rates do.
    /// </summary>
    public bool MayMixKinds(List<CountColumn> columns)
    {
        Row[] sample = [.. rows.Sample.Take(100)];
        return columns.Exists(count => 2 * sample.Count(row => Numbers.IsFraction(row[count.Column])) > sample.Length)
            && columns.Exists(count =>
                !sample.Any(row => Numbers.IsFraction(row[count.Column]))
                && sample.Any(row => row[count.Column].Any(digit => digit is >= '2' and <= '9'))
            );
    }

    /// <summary>
    /// Counts and shares cannot be added up. Shares that only repeat a column of counts are left out.
    /// </summary>
    private int[] WithoutRepeatedShares(int[] columns)
    {
        int[] shares = Array.FindAll(columns, column => Share().IsMatch(rows.Header[column]));
        int[] counts = [.. columns.Except(shares)];
        if (shares.Length == 0 || counts.Length == 0)
        {
            return columns;
        }

        string[] names = [.. counts.Select(column => rows.Header[column])];
        if (shares.All(column => ColumnNames.Find(names, Share().Replace(rows.Header[column], "")) >= 0))
        {
            return counts;
        }

        // A percent sign alone may be part of a class's name, as in "under 50%".
        return shares.Count(column => !rows.Header[column].Contains('%', StringComparison.Ordinal)) < 2
            ? columns
            : throw rows.Table.File.Error(
                $"it has both shares ({List(shares.Select(column => rows.Header[column]))}) and other numbers "
                    + $"({List(names)}). Name the columns of the classes with --count-columns."
            );
    }

    private bool MayBeNumeric(int column) =>
        rows.Sample.Any(row => Numbers.Is(row[column]))
            ? rows.Sample.Take(100).Count(row => Numbers.Is(row[column])) * 10
                >= rows.Sample.Take(100).Count(row => row[column].Length > 0)
            : !rows.Table.SampleIsWhole && rows.Sample.All(row => row[column].Length == 0);

    /// <summary>
    /// A column's description in a census export, without what all of them start with; else its name.
    /// </summary>
    private string Label(int column) =>
        IsCensus
            ? CensusPrefix().Replace(rows.Table.Sample[1][column], "").Replace("!!", " ", StringComparison.Ordinal)
            : rows.Header[column];

    /// <summary>
    /// The columns without margins of error, totals and the subtotals that the census ends with a colon.
    /// </summary>
    private int[] Parts(int[] columns)
    {
        int[] estimates =
        [
            .. columns.Where(column => !Margin().IsMatch(rows.Header[column]) && !Margin().IsMatch(Label(column))),
        ];
        int[] totals =
        [
            .. estimates.Where(column => Whole().IsMatch(rows.Header[column]) || Whole().IsMatch(Label(column))),
        ];
        int[] suffixed = Array.FindAll(estimates, column =>
            Label(column).EndsWith("total", StringComparison.OrdinalIgnoreCase)
        );

        // One name such as income_total is the total, but several, as in white_total and black_total, are the classes.
        totals = totals.Length == 0 && suffixed.Length == 1 ? suffixed : totals;
        Total = totals.Length > 0 ? totals[0] : Total;
        return [.. estimates.Except(totals).Where(column => !IsCensus || !Label(column).EndsWith(':'))];
    }

    private bool IsSumOfOthers(int column, int[] parts)
    {
        const int RowsNeeded = 10;
        int agreeing = 0;
        foreach (Row row in rows.Sample.Take(200).TakeWhile(_ => parts.Length > 2))
        {
            double own = Value(row[column]),
                all = parts.Sum(part => Value(row[part]));
            if (Math.Abs(all - (2 * own)) > 1e-9 * all)
            {
                return false;
            }

            agreeing += own > 0 ? 1 : 0;
        }

        return agreeing >= RowsNeeded;

        static double Value(string cell) =>
            Numbers.TryParse(cell, DecimalMark.Point, out double value)
            || Numbers.TryParse(cell, DecimalMark.Comma, out value)
                ? value
                : 0;
    }

    private IEnumerable<CountColumn> Select(string item)
    {
        if (item.AsSpan().ContainsAny('*', '?') && !rows.Header.Contains(item))
        {
            int[] found = Parts([
                .. join.OtherColumns()
                    .Where(column =>
                        FileSystemName.MatchesSimpleExpression(item, rows.Header[column])
                        || FileSystemName.MatchesSimpleExpression(item, Label(column))
                    ),
            ]);
            return found.Length > 0
                ? found.Select(column => new CountColumn("", column))
                : throw rows.Table.File.Error(
                    $"no column of counts matches {Quote(item)}. The columns are {List(rows.Header, 40)}."
                );
        }

        if (
            rows.Find(item) < 0
            && item.Split("..") is [var start, var end]
            && (rows.Column(start), rows.Column(end)) is var (first, last)
        )
        {
            return Parts([
                    .. join.OtherColumns()
                        .Where(column => column >= Math.Min(first, last) && column <= Math.Max(first, last)),
                ])
                .Select(column => new CountColumn("", column));
        }

        return
            rows.Find(item) < 0
            && item.Split('-') is [var whole, var part]
            && rows.Find(whole) >= 0
            && rows.Find(part) >= 0
            ? [new(item, rows.Column(whole), rows.Column(part))]
            : [new("", rows.Column(item))];
    }

    private List<CountColumn> Named(List<CountColumn> columns)
    {
        bool labelsDiffer = NodeIndex.Of(columns.Select(count => Label(count.Column))) is not null;
        return columns.ConvertAll(count =>
            count.Name.Length > 0
                ? count
                : count with
                {
                    Name = labelsDiffer ? Label(count.Column) : rows.Header[count.Column],
                }
        );
    }
}
