using System.Text.Json;
using Cmfpt.Studies;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>A test between groups as JSON, as CSV and for a person to read.</summary>
internal sealed class GroupOutput(Grouping grouping)
{
    public const string MeansFile = "group-means.csv",
        DifferencesFile = "group-differences.csv";

    private static readonly (string Key, Func<GroupSummary, double> Of)[] OfGroup =
    [
        ("systems", group => group.Systems),
        ("units", group => group.Units),
        ("mean", group => group.Mean),
    ];

    private static readonly (string Key, Func<GroupDifference, double> Of)[] OfPair =
    [
        ("difference", pair => pair.Value),
        ("low", pair => pair.Interval.Low),
        ("high", pair => pair.Interval.High),
        ("p", pair => pair.Test.P),
        ("p_adjusted", pair => pair.PAdjusted),
        ("units", pair => pair.Units),
    ];

    private GroupComparison Found => grouping.Found;

    /// <summary>What was found, and how sure it is.</summary>
    public string Finding =>
        Found.Test is not { } test ? $"The groups of {Quoted(grouping.Column)} cannot be compared."
        : Found.Differences is [var only] ? $"{Size(only, only.Test.P)} {Verdict(test)}"
        : $"Over all {Found.Groups.Count(group => group.Units > 0)} groups of {Quoted(grouping.Column)}, "
            + $"{PIs(test.P)}. {Verdict(test)} {When(test.P <= PairEvidence.Level, Pairs())}".TrimEnd();

    /// <summary>What was permuted.</summary>
    public string Method =>
        Found.Test is not { } test ? ""
        : (
            grouping.UnitColumn is null
                ? "Each system is taken for an independent unit; if several share a donor or a site, name that with "
                    + "--unit-by. "
                : $"Each value of {Quoted(grouping.UnitColumn)} is a unit, and counts once in a group, with the mean "
                    + "of its systems there. "
        )
            + test.Design switch
            {
                GroupDesign.Between => "The groups were dealt anew among the units",
                GroupDesign.Within => "Units are in several groups, so these were dealt anew within each unit",
                _ => "Some groups share their units and some do not, so p is the least adjusted one of the pairs, "
                    + "which were dealt anew",
            }
            + $", in {(test.IsExact ? "all " : "")}{test.Arrangements:N0} {(test.IsExact ? "" : "random ")}ways.";

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("column", grouping.Column);
        json.WriteString("unit_column", grouping.UnitColumn);
        json.WriteReal("p", Found.Test?.P ?? double.NaN);
        json.WriteReal("p_least", Found.Test?.LeastP ?? double.NaN);
        json.WriteString("design", Found.Test is null ? null : FlagValue.NameOf(Found.Test.Design));
        json.WriteNumber("arrangements", Found.Test?.Arrangements ?? 0);
        json.WriteBoolean("exact", Found.Test?.IsExact ?? false);
        json.WriteObjects("means", Found.Groups, group =>
        {
            json.WriteString("group", group.Name);
            Array.ForEach(OfGroup, column => json.WriteReal(column.Key, column.Of(group)));
        });
        json.WriteObjects("differences", Found.Differences, pair =>
        {
            json.WriteString("first", pair.First);
            json.WriteString("second", pair.Second);
            Array.ForEach(OfPair, column => json.WriteReal(column.Key, column.Of(pair)));
            json.WriteString("design", FlagValue.NameOf(pair.Test.Design));
            json.WriteStrings("units_left_out", pair.UnitsLeftOut);
        });
    }

    public void Write(OutputFolder folder)
    {
        folder.WriteCsv(MeansFile, Found.Groups, csv =>
            csv.Text("group", group => group.Name).Numbers(OfGroup, one => one.Key, (group, one) => one.Of(group))
        );
        folder.WriteCsv(DifferencesFile, Found.Differences, csv =>
            csv.Text("first", pair => pair.First)
                .Text("second", pair => pair.Second)
                .Numbers(OfPair, one => one.Key, (pair, one) => one.Of(pair))
                .Text("design", pair => FlagValue.NameOf(pair.Test.Design))
        );
    }

    public void Write(TextPage page)
    {
        Tables(page.Table, Prose.Number);
        page.Paragraph($"{Finding} {Method}".Replace('\u00A0', ' ').TrimEnd());
    }

    public void Write(ReportPage page)
    {
        page.Heading("The groups");
        page.Figure(
            GroupFigure.Of(grouping),
            $"The systems by {grouping.Column}",
            "A dot for each system, and a bar at each group's mean over its units."
                + When(GroupFigure.JoinsUnits(grouping), " A line joins the means of one unit.")
        );
        Tables(page.Table, Signed);
        page.Note(Method);
    }

    private static string Signed(double value) => double.IsNegativeInfinity(value) ? "−∞" : Brief(value);

    private static string Verdict(GroupTest test) =>
        test.LeastP > PairEvidence.Level ? "There are too few units to tell any difference from chance."
        : test.P <= PairEvidence.Level ? "The groups differ by more than chance, at the 5% level."
        : "That may be chance, which does not show that the groups are alike.";

    /// <summary>Told from the higher group, so that the difference is positive.</summary>
    private string Size(GroupDifference pair, double p)
    {
        var (higher, lower, (low, high)) =
            pair.Value >= 0
                ? (pair.Second, pair.First, pair.Interval)
                : (pair.First, pair.Second, (-pair.Interval.High, -pair.Interval.Low));
        string interval = double.IsFinite(high - low) ? $"95% interval {Signed(low)} to {Signed(high)}, " : "";
        return $"On average, {grouping.Index.Title} is {Brief(Math.Abs(pair.Value))} higher where "
            + $"{Quoted(grouping.Column)} is {Quoted(higher)} than where it is {Quoted(lower)} ({interval}"
            + $"{When(Found.Differences.Count > 1, "adjusted ")}{PIs(p)}, "
            + $"{(pair.Test.Design == GroupDesign.Within ? "within" : "over")} {Count(pair.Units, "unit")}).";
    }

    private string Pairs()
    {
        GroupDifference[] clear = [.. Found.Differences.Where(pair => pair.PAdjusted <= PairEvidence.Level)];
        return clear.MaxBy(pair => Math.Abs(pair.Value)) is { } largest
            ? $"So {(clear.Length == 1 ? "does" : "do")} {clear.Length} of the {Found.Differences.Count} pairs, with "
                + $"their number allowed for. {Size(largest, largest.PAdjusted)}"
            : "No one pair does so, once their number is allowed for.";
    }

    private void Tables(
        Action<string, IEnumerable<string>, IEnumerable<IEnumerable<string>>, int> table,
        Func<double, string> show
    )
    {
        table(
            $"The mean of {grouping.Index.Title} over the units of each group",
            [grouping.Column, "systems", "units", "mean"],
            Found.Groups.Select(group => new[] { group.Name, $"{group.Systems}", $"{group.Units}", show(group.Mean) }),
            1
        );
        string[] header = ["group", "less", "units", "difference", "low", "high", "p", "p adjusted"];
        int columns = Found.Differences.Count > 1 ? 8 : 7;
        if (Found.Differences.Count > 0)
        {
            table(
                "Differences, each with its own 95% interval and two-sided p-value",
                header.Take(columns),
                Found.Differences.Select(pair =>
                    new[]
                    {
                        pair.Second,
                        pair.First,
                        $"{pair.Units}",
                        show(pair.Value),
                        show(pair.Interval.Low),
                        show(pair.Interval.High),
                        Prose.Rough(pair.Test.P),
                        Prose.Rough(pair.PAdjusted),
                    }.Take(columns)
                ),
                2
            );
        }
    }
}
