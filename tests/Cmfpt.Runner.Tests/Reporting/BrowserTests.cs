namespace Cmfpt.Runner.Tests;

public sealed class BrowserTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [SkippableFact]
    public void The_probe_sees_each_kind_of_fault()
    {
        Sight sight = Browser.OpenHtml(
            """
            <script>window.injected = 1</script><a href="x">link</a>
            <svg width="100" height="40" viewBox="0 0 100 40"><title>t</title><text x="0" y="20">one</text><text x="4" y="22">two</text>
            <text x="90" y="20">three</text><image href="data:image/png;base64,AAAA"/></svg>
            """
        );
        string[] expected =
        [
            "injected script ran",
            "has a script",
            "<a href",
            "two covers one",
            "cut off: three",
            "cannot be decoded",
        ];
        Assert.All(
            expected,
            fault => Assert.Contains(sight.Faults, seen => seen.Contains(fault, StringComparison.Ordinal))
        );
    }

    [SkippableFact]
    public void Every_kind_of_report_is_legible()
    {
        Browser.Require();
        string senate = work.Out("senate", "rollcall", work.Votes(), "--permutations", "64");
        string[] cities = [.. new[] { 0, 2, 9 }.Select(slope => work.Out($"city-{slope}", work.City(slope)))];
        string crime = work.Write(
            "crime.csv",
            "city,robbery,assault\ncity-0,120,3000000\ncity-2,150.5,2000000\ncity-9,410,9000000\n"
        );
        string[] reports =
        [
            senate,
            cities[2],
            work.Out(
                "karate",
                [
                    "run",
                    .. Workspace.Karate,
                    "--beside",
                    "mean-field,monte-carlo",
                    "--walks",
                    "20",
                    "--permutations",
                    "64",
                ]
            ),
            work.Out("term", "rollcall", work.Votes(), "--congress", "102", "--permutations", "64"),
            work.Out(
                "epidemic",
                ["epidemic", .. work.Lattice(6), "--sir-runs", "10", "--beta", "0.5,0.7", "--permutations", "64"]
            ),
            work.Out(
                "sweep",
                "sweep",
                "--size",
                "30",
                "--sigma",
                "2,4",
                "--ratio",
                "0.3,0.6",
                "--colourings",
                "3",
                "--permutations",
                "32"
            ),
            work.Out("shapes", "shapes"),
            work.Out("compare", ["compare", .. cities, "--outside", crime]),
            work.Out("many", ["run", .. work.Map(14, node => $"Department of {node % 42}"), "--permutations", "16"]),
            work.Out("more", ["run", .. work.Map(14, node => $"c{node % 70}"), "--permutations", "0"]),
            work.Out("infinite", ["run", .. work.Input("a-b c-d", "a=A b=B c=A d=A"), "--components", "all"]),
            work.Out("huge", ["run", .. work.Input("a-b b-c:1e-12", "a=A b=A c=B")]),
        ];
        Sight sight = Browser.Open(reports).Faultless();
        Assert.Equal(reports.Sum(folder => Samples.Figures(folder).Length), sight.Figures);
        Assert.Equal(5, sight.Pictures);
        Browser.OpenInDejaVu(reports).Faultless();
    }

    [SkippableFact]
    public void Hostile_names_stay_text()
    {
        Browser.Require();
        string[] names = [.. Samples.Hostile.Select(Samples.Quoted)];
        string all = work.Out(
            "all",
            ["run", .. work.Map(6, node => names[node % names.Length]), "--permutations", "32"]
        );
        string four = work.Out(
            "four",
            ["epidemic", .. work.Map(6, node => names[1 + (2 * (node % 4))]), "--sir-runs", "5", "--permutations", "32"]
        );
        string ids = work.Out(
            "ids",
            [
                "run",
                .. work.Input(
                    names.Zip(names.Skip(1), (a, b) => $"{a},{b},1"),
                    names.Select((id, k) => $"{id},{names[k % 2]}")
                ),
            ]
        );
        string manifest = work.Write(
            "m.csv",
            string.Join(
                '\n',
                names.Select((name, k) => $"{name},{(k % 2 == 0 ? "all" : "ids")}").Prepend("name,result")
            )
        );
        string outside = work.Write(
            "o.csv",
            string.Join('\n', names.Select((name, k) => $"{name},{k}").Prepend($"name,{names[0]}"))
        );
        string compare = work.Out(
            "compare",
            "compare",
            manifest,
            "--versus",
            "mean",
            "--index",
            "mean",
            "--outside",
            outside
        );

        Sight sight = Browser.Open(all, four, ids, compare).Faultless();
        Assert.All(Samples.Hostile.Take(4).Append(@"\u001B[31m[red]\u202E"), name =>
            Assert.Contains(name, sight.Text, StringComparison.Ordinal)
        );
    }

    [SkippableFact]
    public void The_published_files_lead_to_legible_reports()
    {
        Browser.Require();
        string[] quick = ["--permutations", "48"];
        string brexit = work.Out(
            "brexit",
            [
                "run",
                Data("brexit-constituencies", "topo_wpc.json.gz"),
                "--classes",
                Data("brexit-constituencies", "eureferendum_constituency.csv"),
                "--id-column",
                "ons_code",
                "--class-column",
                "leave_to_use",
                "--thresholds",
                "0.5",
                "--class-names",
                "Remain,Leave",
                .. quick,
            ]
        );
        string senate = work.Out(
            "senate",
            ["rollcall", Data("senate-101", "S101_votes.csv.gz"), Data("senate-115", "S115_votes.csv.gz"), .. quick]
        );
        string hospital = work.Out(
            "hospital",
            [
                "epidemic",
                Data("sociopatterns-hospital", "detailed_list_of_contacts_Hospital.dat.gz"),
                "--sir-runs",
                "10",
                "--sis-runs",
                "1",
                .. quick,
            ]
        );
        string boston = work.Out(
            "boston",
            [
                "city",
                Data("boston-suffolk-commuting", "25025.shp"),
                "--counts",
                Data("massachusetts-income", "ACS_17_5YR_B19001_with_ann.csv.gz"),
                "--id-prefix",
                "11",
                "--flows",
                Data("boston-suffolk-commuting", "od.npy.gz"),
                "--sort-ids",
                "--realisations",
                "48",
                .. quick,
            ]
        );
        string email = work.Out(
            "email",
            [
                "run",
                Data("email-eu-core", "email-Eu-core.txt"),
                "--classes",
                Data("email-eu-core", "email-Eu-core-department-labels.txt"),
                "--permutations",
                "8",
            ]
        );

        Browser.Open(brexit, senate, hospital, boston, email).Faultless();
        Assert.Contains("map", Samples.Figures(brexit));
        Assert.Matches(@"from 1\.16 in 1989 to 1\.6[56] in 2017", Samples.Opening(senate));

        static string Data(string set, string file) => Folders.Shared("data", set, file);
    }
}
