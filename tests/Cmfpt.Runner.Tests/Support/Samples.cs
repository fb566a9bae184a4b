using System.Net;
using System.Text.RegularExpressions;

namespace Cmfpt.Runner.Tests;

/// <summary>Inputs for every kind of report, and ways to read one.</summary>
internal static partial class Samples
{
    public static readonly string[] Hostile =
    [
        "</text></svg><script>window.injected=1</script>",
        "<img src=x onerror=\"window.injected=1\">",
        "=1+1",
        "x_{a}^{2} {0} &amp;",
        "\u001B[31m[red]\u202E",
        "]]>--><!--'",
        "東京都の非常に長い名前、二十字を超えてもなお続いていく名前",
        new string('W', 300),
    ];

    public static string Quoted(string field) => $"\"{field.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>Runs a command with --out, and gives that folder.</summary>
    public static string Out(this Workspace work, string folder, params string[] args)
    {
        Cli.Run([.. args, "--out", work.PathOf(folder)]).Succeeded();
        return work.PathOf(folder);
    }

    public static string Html(string folder) => File.ReadAllText(Path.Combine(folder, "report.html"));

    /// <summary>The sentences with which a report opens.</summary>
    public static string Opening(string folder) => WebUtility.HtmlDecode(Findings().Match(Html(folder)).Value);

    public static string[] Figures(string folder) =>
        [
            .. Directory
                .GetFiles(Path.Combine(folder, "figures"))
                .Select(path => Path.GetFileNameWithoutExtension(path))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Square polygons near 50° north, called p0, p1 and so on, row by row from the south-west.</summary>
    public static string Squares(this Workspace work, int side)
    {
        var features = Enumerable
            .Range(0, side * side)
            .Select(node =>
            {
                var corners = new[] { (0, 0), (1, 0), (1, 1), (0, 1), (0, 0) }.Select(corner =>
                    FormattableString.Invariant(
                        $"[{((node % side) + corner.Item1) / 64.0},{50 + (((node / side) + corner.Item2) / 64.0)}]"
                    )
                );
                return $$$"""{"type":"Feature","properties":{"id":"p{{{node}}}"},"geometry":{"type":"Polygon","coordinates":[[{{{string.Join(',', corners)}}}]]}}""";
            });
        return work.Write(
            "squares.geojson",
            $$"""{"type":"FeatureCollection","features":[{{string.Join(",\n", features)}}]}"""
        );
    }

    /// <summary>The arguments for <see cref="Squares"/> with the given class, in CSV, for each node.</summary>
    public static string[] Map(this Workspace work, int side, Func<int, string> classOf) =>
        [
            work.Squares(side),
            "--classes",
            work.Write(
                "map-classes.csv",
                string.Join(
                    '\n',
                    Enumerable.Range(0, side * side).Select(node => $"p{node},{classOf(node)}").Prepend("id,class")
                )
            ),
        ];

    /// <summary>
    /// The arguments for a city of 36 squares and four incomes, which grow the more unequal with the slope.
    /// </summary>
    public static string[] City(this Workspace work, int slope = 3)
    {
        var nodes = Enumerable.Range(0, 36);
        var counts = nodes.Select(node => $"p{node},{1 + (slope * (node % 6))},6,5,{1 + (slope * (5 - (node % 6)))}");
        var flows = nodes.SelectMany(home =>
            new[] { 1, 7, 17 }.Select(step => $"p{home},p{(home + step) % 36},{1 + (home % 3)}")
        );
        return
        [
            "city",
            work.Squares(6),
            "--counts",
            work.Write($"counts-{slope}.csv", string.Join('\n', counts.Prepend("id,low,lower,higher,high"))),
            "--flows",
            work.Write("flows.csv", string.Join('\n', flows.Prepend("home,work,commuters"))),
            "--permutations",
            "64",
            "--realisations",
            "64",
        ];
    }

    /// <summary>Three Senates of twelve, whose parties vote apart on ever more of their twelve roll calls.</summary>
    public static string Votes(this Workspace work)
    {
        var seats =
            from congress in Enumerable.Range(101, 3)
            from member in Enumerable.Range(1, 12)
            select (congress, member);
        work.Write(
            "S_members.csv",
            string.Join(
                '\n',
                seats
                    .Select(seat =>
                        $"{seat.congress},Senate,{seat.member},XX,{(seat.member <= 7 ? 100 : 200)},Member {seat.member}"
                    )
                    .Prepend("congress,chamber,icpsr,state_abbrev,party_code,bioname")
            )
        );
        var votes =
            from seat in seats
            from call in Enumerable.Range(1, 12)
            let nay = call <= 3 * (seat.congress - 100) ? seat.member > 7 : call == seat.member
            select $"{seat.congress},Senate,{call},{seat.member},{(nay ? 6 : 1)}";
        return work.Write(
            "S_votes.csv",
            string.Join('\n', votes.Prepend("congress,chamber,rollnumber,icpsr,cast_code"))
        );
    }

    [GeneratedRegex("<section class=\"findings\">.*?</section>", RegexOptions.Singleline)]
    private static partial Regex Findings();
}
