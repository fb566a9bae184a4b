using System.Text.RegularExpressions;

namespace Cmfpt.Formats;

/// <summary>Describes the columns of a wide table, and tells those that are plainly no counts.</summary>
internal static partial class WideColumns
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static List<CountVariable> Of(Join join, int valueColumn)
    {
        TableCursor rows = join.Rows;
        Row[] sample = [.. rows.Sample];
        bool isCensus =
            rows.HeaderRows == 2
            && rows.Table.Sample[1]
                .Cells.Any(cell =>
                    cell.Contains("!!", StringComparison.Ordinal)
                    || cell.StartsWith("Estimate", StringComparison.Ordinal)
                    || cell == "Geography"
                );
        bool isNhgis =
            rows.Find("GISJOIN") >= 0 && rows.Header.Any(name => CensusCodes.TableOf(name, true) is not null);
        bool hasPoints =
            ((string[])["x", "y"]).All(name =>
                rows.Find(name) is >= 0 and int column
                && IsMostly(column, cell => Numbers.IsFraction(cell) || Value(cell) > 1e5)
            )
            && join.OtherColumns().Count(column => IsMostly(column, cell => Numbers.IsWhole(cell))) > 1;
        return [.. join.OtherColumns().Select(Variable)];

        CountVariable Variable(int column)
        {
            double[] values = Array.ConvertAll(sample, row => Value(row[column]));
            return new(column, rows.Header[column], values)
            {
                Description = isCensus && rows.Table.Sample[1][column] is [_, ..] words ? words : rows.Header[column],
                IsNumeric = MayBeNumeric(rows, column),
                Doubt = Doubt(column, rows.HasHeader ? rows.Header[column] : "", values),
                Table = CensusCodes.TableOf(rows.Header[column], isNhgis),
            };
        }

        bool IsMostly(int column, Func<string, bool> test) =>
            2 * sample.Take(100).Count(row => test(row[column])) > Math.Min(100, sample.Length);

        bool Always(Predicate<Row> test) => sample.Length > 2 && Array.TrueForAll(sample, test);

        bool IsDate(string cell, string first) =>
            Date().IsMatch(cell) || (cell == first && Value(cell) is > 1900 and < 2100 and not 2000);

        string? Doubt(int column, string name, double[] values) =>
            column == valueColumn ? "the source weights"
            : Codes().IsMatch(name)
            || (isCensus && ColumnNames.IsOneOf(rows.Table.Sample[1][column], ColumnNames.Id))
            || (isNhgis && CensusCodes.TableOf(name, true) is null && !name.Any(char.IsLower))
            || IsMostly(column, cell => cell is ['0', _, ..] && Numbers.IsWhole(cell))
            || (join.IdColumn >= 0 && Always(row => IsPartOf(row[column], row[join.IdColumn])))
                ? "a code"
            : Dates().IsMatch(name) || Always(row => IsDate(row[column], sample[0][column])) ? "a date"
            : Places().IsMatch(name) || (hasPoints && ColumnNames.Key(name) is "x" or "y") ? "a coordinate or an area"
            : Rates().IsMatch(name) ? "a rate or an average"
            : (
                ColumnNames.IsOneOf(name, ColumnNames.RowNumber)
                && (column < join.IdColumn || name.Length > 2)
                && (Rises(values) || CountsWithinGroups(values))
            ) || (column < join.IdColumn && (rows.CountsUp(column) || CountsWithinGroups(values)))
                ? "row numbers"
            : null;
    }

    /// <summary>Whether a column is text only because of what goes with its numbers, as in 1.2k or 12 (3%).</summary>
    public static bool IsMarredNumbers(TableCursor rows, CountVariable one) =>
        one is { IsNumeric: false, Doubt: null }
        && 2 * rows.Sample.Take(100).Count(row => Marred().IsMatch(row[one.Index])) > rows.Sample.Take(100).Count();

    private static bool IsPartOf(string cell, string id) =>
        cell.Length > 1 && id.Length > 4 && id.Contains(cell, StringComparison.Ordinal);

    private static bool Rises(double[] values) => values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);

    /// <summary>Whether a column goes up by one, and starts again now and then as in tables that were joined.</summary>
    private static bool CountsWithinGroups(double[] values)
    {
        int steps = 0,
            starts = 0;
        for (int row = 1; row < values.Length; row++)
        {
            steps += values[row] == values[row - 1] + 1 ? 1 : 0;
            starts += values[row] == values[0] && values[row - 1] > values[0] ? 1 : 0;
        }

        return values is [0 or 1, ..] && steps + starts == values.Length - 1 && steps >= 10 * Math.Max(1, starts);
    }

    private static double Value(string cell) => double.MaxNumber(Numbers.Value(CensusCodes.Unflagged(cell)), 0);

    private static bool IsNumber(string cell) => Numbers.Is(CensusCodes.Unflagged(cell));

    private static bool MayBeNumeric(TableCursor rows, int column) =>
        rows.Sample.Any(row => IsNumber(row[column]))
            ? rows.Sample.Take(100).Count(row => IsNumber(row[column])) * 10
                >= rows.Sample.Take(100).Count(row => row[column].Length > 0)
            : !rows.Table.SampleIsWhole && !rows.Filled(column).Any();

    [GeneratedRegex(
        @"^(geo[._ ]?id\d*|.*fips.*|id|.*[._ ]id|.*code|(state|county|tract|block|blkgrp|cbsa|puma|zcta)(fp|ce)?\d*"
            + @"|block.?group|zip|objectid|fid|sumlev(el)?|logrecno|geocomp|chariter|cifsn|sequence"
            + @"|filetype|(region|division)(ce|id))$",
        AnyCase
    )]
    private static partial Regex Codes();

    [GeneratedRegex(@"^[<>~]?\d[\d.,]*( ?[^\d\s/:.,-]\D{0,9}| ?[(±].*)?$")]
    private static partial Regex Marred();

    [GeneratedRegex(@"^(year|yr|vintage|(.*[._ ]|create|census)?date|timestamp)$", AnyCase)]
    private static partial Regex Dates();

    [GeneratedRegex(@"^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$")]
    private static partial Regex Date();

    [GeneratedRegex(
        @"^((.*[._ ]|intpt|cent(roid)?)?(lat(itude)?|lon(gitude)?|lng)\d*|long_?"
            + @"|(east|north)ing|bng_[en]|[xy][._ ]?(coord|cent).*"
            + @"|(point|centroid|coords?)[._ ]?[xy]|area([._ ]?(sq)?[._ ]?(km|mi|m|ha)2?|land|watr)?"
            + @"|perimeter|a(land|water)\d*|sq[._ ]?(km|mi)"
            + @"|shape_+(area|leng(th)?))$",
        AnyCase
    )]
    private static partial Regex Places();

    [GeneratedRegex(
        @"^(median|mean|avg)[._ ]?[a-z]{3}|^med[._ ]?(hh|inc|age|rent|val)|^(income|age)$"
            + @"|^(pop(ulation)?[._ ]?)?density$|per[._ ]?capita",
        AnyCase
    )]
    private static partial Regex Rates();
}
