using System.Text.Json;

namespace Cmfpt.Runner.Tests;

public sealed class SplitTests : IDisposable
{
    private static readonly string[] Few = ["--permutations", "32", "--json"],
        Points = ["--points", "x,y", "--class-column", "type"];

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("--class-column type --polarisation A,B")]
    [InlineData("--class-column 6 --merge Rest=B+C --neighbours knn:4 --horizon 5 --shuffle-within strength")]
    [InlineData("--class-column size --thresholds 2 --max-distance 60 --horizon 9 --source-weights count")]
    [InlineData("--count-columns count,size --method annealed")]
    public void Each_sample_has_the_index_that_run_gives_it(string flags)
    {
        string[] common = [Cells(4), "--points", "x,y", .. flags.Split(' '), .. Few];
        JsonElement result = Cli.Run(["compare", .. common, "--split-by", "image", "--group-by", "outcome"]).Json;

        Assert.Equal(4, result.At("systems").GetArrayLength());
        Assert.All(result.At("systems").EnumerateArray(), system =>
            Assert.Equal(
                IndexOf([.. common, "--where", $"image={system.At("name")}"]),
                system.NumberAt("value")
            )
        );
    }

    [Fact]
    public void Classes_and_the_pair_are_those_of_the_whole_table()
    {
        // Image 8 has two classes, but not those of the pair; 9 has one class, and 10 one point.
        string table = Cells(
            3,
            "8,d8,sick,0,0,A,1,1\n8,d8,sick,300,0,C,1,1\n8,d8,,0,300,C,1,1\n9,d9,well,0,0,D,1,1\n"
                + "9,d9,well,300,0,D,1,1\n10,d9,well,0,0,A,1,1\n,d9,well,0,0,A,1,1\n"
        );
        string[] compare = ["compare", table, "--split-by", "image", .. Points, .. Few];
        JsonElement result = Cli.Run([.. compare, "--polarisation", "A,B", "--class-order", "D,C,B,A"]).Json;

        var reasons = result.At("systems").EnumerateArray().Select(one => one.At("reason").GetString());
        Assert.Equal([null, null, null, "It has no node of D, B.", "It has no node of C, B, A."], reasons);
        Assert.Equal("10", Assert.Single(result.At("failed").EnumerateArray()).At("name").GetString());
        string[] warnings = result.Strings("warnings");
        Assert.StartsWith("In 5 samples", Assert.Single(warnings, one => one.Contains("with no member")));
        Assert.Contains(warnings, one => one.Contains("left out 1 row with no value"));

        Assert.Equal("polarisation", Cli.Run([.. compare, "--merge", "Rest=B+C+D"]).Json.At("index").GetString());
        Assert.Contains("Hard to compare by mean", Cli.Run(compare).Succeeded().Error);
        Cli.Run([.. compare, "--merge", "Rest=B+E"]).Refused("\"E\", which fits no class");
        Cli.Run([.. compare, "--polarisation", "A,E"]).Refused("A, B, C, D");
    }

    [Theory]
    [InlineData("from,to,n", "--weight-column n", "pupil,class", "--classes")]
    [InlineData("a,b,weight", "--directed --horizon 7", "node,class", "--counts")]
    public void Ids_may_repeat_between_the_samples_of_an_edge_list(string ends, string flags, string top, string role)
    {
        string[] Input(bool isLong, params int[] schools) =>
            [
                Table("e.csv", isLong, schools, ends, (school, k) => $"{k},{(k % 12) + 1},{1 + (k % school)}"),
                role,
                Table("c.csv", isLong, schools, top, (school, k) => $"{k},c{k / school % 2}"),
                .. flags.Split(' '),
                .. Few,
            ];
        string[] compare = ["compare", .. Input(true, 1, 2, 3), "--split-by", "school", "--group-by", "age"];
        JsonElement result = Cli.Run(compare).Json;

        Assert.Equal([1, 2], result.At("groups.means").EnumerateArray().Select(group => group.NumberAt("systems")));
        var systems = result.At("systems").EnumerateArray().OrderBy(one => $"{one.At("name")}");
        Assert.Equal(
            Enumerable.Range(1, 3).Select(school => IndexOf(Input(false, school))),
            systems.Select(one => one.NumberAt("value"))
        );

        // The numbers of schools and ages come first, where they could be taken for ends, ids or amounts.
        string Table(string name, bool isLong, int[] schools, string header, Func<int, int, string> row) =>
            work.Write(
                name,
                $"{(isLong ? "school,age," : "")}{header}\n"
                    + string.Concat(
                        from k in Enumerable.Range(1, 12)
                        from school in schools
                        select $"{(isLong ? $"{school},{school / 2}," : "")}{row(school, k)}\n"
                    )
            );
    }

    [Fact]
    public void Threads_shards_and_resuming_give_the_same_bytes()
    {
        string[] compare =
        [
            "compare", Cells(9), "--split-by", "image", "--group-by", "outcome", .. Points, "--permutations", "32",
        ];
        string whole = work.Out("whole", [.. compare, "--threads", "1"]);
        string threads = work.Out("threads", [.. compare, "--threads", "3", "--resume"]);
        work.Out("shards", [.. compare, "--shard", "0/2"]);
        string shards = work.Out("shards", [.. compare, "--shard", "1/2"]);
        Cli.Run("merge", shards).Succeeded();

        Assert.All([threads, shards], other =>
            Assert.All(["result.json", "sample-pairs.csv", "group-differences.csv"], name =>
                Assert.Equal(File.ReadAllText(Path.Combine(whole, name)), File.ReadAllText(Path.Combine(other, name)))
            )
        );
        string[] again = [.. compare, "--out", threads, "--resume"];
        Assert.Contains("Took 9 systems", Cli.Run([.. again, "--unit-by", "donor"]).Succeeded().Error);
        Assert.DoesNotContain("Took", Cli.Run([.. again, "--horizon", "4"]).Succeeded().Error);
    }

    [Fact]
    public void Faults_of_the_table_are_refused_with_their_lines()
    {
        string[] By(string more, params string[] flags) => ["compare", Cells(2, more), .. Points, .. Few, .. flags];

        Cli.Run(By("1,d7,sick,5,5,A,1,1\n", "--split-by", "image", "--group-by", "outcome", "--unit-by", "donor"))
            .Refused("line 82", "\"d7\"", "--split-by donor,image");
        Cli.Run(By("1,d0,sick,5,five,A,1,1\n", "--split-by", "image")).Refused("line 82", "\"five\"");
        Cli.Run(By("", "--split-by", "slide")).Refused("no column \"slide\"");
        Cli.Run("compare", Cells(2), "--split-by", "image").Refused("--points", "--classes");
        Cli.Run(By("")).Refused("--split-by");
        JsonElement both = Cli.Run(By("", "--split-by", "donor,image")).Json;
        Assert.Equal("d0/1", both.At("systems.0.name").GetString());
    }

    [SkippableFact]
    public void Compartmentalised_and_mixed_tumours_come_apart()
    {
        JsonElement result = Cli.Run([
            "compare", Folders.Shared("data", "points", "keren-tumours", "cells.csv.gz"),
            "--split-by", "Person", "--group-by", "Class", "--points", "cellx,celly", "--class-column", "Phenotype",
            "--merge", "Tumour=Tumor,Stroma=Endothelial+Mesenchymal+Other,Immune=*", "--polarisation", "Tumour,Immune",
            "--horizon", "20", "--permutations", "16", "--json",
        ]).Json;

        Assert.Equal(33, result.NumberAt("groups.differences.0.units"));
        Assert.InRange(result.NumberAt("groups.p"), 0, 0.001);
        Assert.True(result.NumberAt("groups.differences.0.low") > 0);
    }

    private static double IndexOf(string[] run) => Cli.Run(["run", .. run]).Json.NumberAt("polarisation.index");

    /// <summary>Images of 40 cells, whose rows are interleaved. In the odd ones, the types lie side by side.</summary>
    private string Cells(int images, string more = "") =>
        work.Write(
            "cells.csv",
            "image,donor,outcome,x,y,type,count,size\n"
                + string.Concat(
                    from k in Enumerable.Range(0, 40)
                    from image in Enumerable.Range(0, images)
                    let isSorted = image % 2 == 1
                    let y = ((k * k * 7) + (k * image)) % 101
                    select $"{image},d{image / 2},{(isSorted ? "sick" : "well")},{5 * k},{y},"
                        + $"{"ABC"[isSorted ? k / 14 : k % 3]},{1 + (k % 5)},{(k + image) % 4}\n"
                )
                + more
        );
}
