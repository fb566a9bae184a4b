using System.Globalization;
using System.Text.RegularExpressions;

namespace Cmfpt.Runner.Tests;

/// <summary>Follows every flag that a refusal or a warning suggests, and checks the result.</summary>
public sealed partial class AdviceTests : IDisposable
{
    private const string Path = "source,target|1,2|2,3|3,4|4,5|5,6",
        Classes = "node,class|1,A|2,A|3,A|4,B|5,B|6,B";

    private readonly Workspace work = new();

    /// <param name="graph">Its lines, between bars.</param>
    /// <param name="table">Likewise.</param>
    /// <param name="flags">How the table is given.</param>
    /// <param name="right">
    /// For each suggestion, from a dense solve of the reading that it describes: the time from the first class to the
    /// last, or with counts the size of the first class.
    /// </param>
    /// <param name="values">The flags with their values, where the message leaves a value to the user.</param>
    [Theory]
    [InlineData("1;2;3|2;3;5|3;4|4;5;6|5;6", Classes, "--classes t", "4.3333 7.3333")]
    [InlineData("0 6 town ID|1 2 4.5|1 4 1|2 3 1|3 4 2|4 5 2|5 6 2|6 1 2", Classes, "--classes t", "1.6667 1.8788")]
    [InlineData(
        "1 2 1700000000|2 3 1700000020|3 4 1700000040|4 5 1700000060|5 6 1700000080",
        Classes,
        "--classes t",
        "7.3333 7.3333"
    )]
    [InlineData("source,target,weight|1,2,-1|2,3,1|3,4,1|4,5,1|5,6,1", Classes, "--classes t", "7.3333")]
    [InlineData("*Vertices 6|*Edges|1 2 -1|2 3 NaN|3 4|4 5|5 6", Classes, "--classes t", "7.3333")]
    [InlineData(
        "%%MatrixMarket matrix coordinate real symmetric|6 6 5|2 1 -1|3 2 1|4 3 1|5 4 1|6 5 1",
        Classes,
        "--classes t",
        "7.3333"
    )]
    [InlineData(
        "%%MatrixMarket matrix coordinate pattern symmetric|% 6 6 5|2 1|3 2|4 3|5 4|6 5",
        Classes,
        "--classes t",
        "7.3333"
    )]
    [InlineData(",a,b,c|a,0,-1,0|b,-1,0,1|c,0,1,0", "node,class|a,A|b,A|c,B", "--classes t", "3.5")]
    [InlineData(
        "no,p,q|1,1,2|2,1,3|3,2,3|4,3,4|5,4,5|6,5,6",
        Classes,
        "--classes t --unlabelled keep",
        "9.3333 8.3333"
    )]
    [InlineData("1,1,2|2,1,3|3,2,3|4,3,4|5,4,5|6,5,6", Classes, "--classes t", "7.5 8.3333")]
    [InlineData("source,target|1,2|3,4|5,6", Classes, "--classes t", "1 Infinity 13.6667")]
    [InlineData("source,target,type|1,2,directed|2,3,directed|3,4,directed", Classes, "--classes t", "2 1.9342 7.3333")]
    [InlineData(Path, "node,class|1,A|2,B", "--classes t", "1 1")]
    [InlineData(Path, "a,b,class|1,6,A|2,5,A|3,4,A|4,3,B|5,2,B|6,1,B", "--classes t", "7.3333 7.3333")]
    [InlineData(Path, "node,p,q|1,x,u|2,x,v|3,x,u|4,y,v|5,y,u|6,y,v", "--classes t", "1", "--class-column q")]
    [InlineData(Path, "node,a,b|1,1,\"few, or none\"|2,2,1|3,3,1|4,1,1|5,1,2|6,1,3", "--counts t", "3.5")]
    [InlineData(Path, "node,a,b|1,1,?|2,2,-9|3,3,1|4,1,1|5,1,2|6,1,3", "--counts t --missing ?", "3.8333")]
    [InlineData(Path, "node;a;b|1;1,234;1|2;2;1|3;3;1|4;1;1|5;1;2|6;1;3", "--counts t", "3.4992 3.0524")]
    [InlineData(
        Path,
        "node,a,b,pct_x,pct_y|1,1,2,.1,.9|2,2,1,.2,.8|3,3,1,.3,.7|4,1,1,.5,.5|5,1,2,.1,.9|6,1,3,.2,.8",
        "--counts t",
        "1.4 2.8333"
    )]
    [InlineData(
        Path,
        "node,CA01,CA02,CE01,CE02|1,1,2,3,0|2,2,1,1,2|3,3,1,2,2|4,1,1,1,1|5,1,2,2,1|6,1,3,2,2",
        "--counts t",
        "2.8333 3.5"
    )]
    [InlineData(
        Path,
        "node,young,old,\"men, all\",women|1,100,200,130,170|2,210,90,140,160|3,330,100,200,230|4,50,400,250,200",
        "--counts t",
        "1.9119 1.9207"
    )]
    [InlineData(Path, "node,class,men,women|1,A,1,2|2,A,2,1|3,B,3,1|4,B,1,1", "--counts t --class-column class", "2 2")]
    [InlineData(
        Path,
        "node,class,n,year|1,A,1,20|1,B,3,20|2,A,1,20|3,B,1,20|4,B,1,20|1,A,4,21",
        "--counts t --unlabelled keep",
        "1.25 1.625"
    )]
    [InlineData(Path, "node,size|1,1|2,2|3,-9|4,5|5,6|6,7", "--classes t --thresholds 3 --unlabelled keep", "8.5")]
    [InlineData("source,target,layer|1,2,a|2,3,a|3,4,a|4,5,a|5,6,a|1,3,b", Classes, "--classes t", "7.3333 8.3333")]
    [InlineData("id,f1,f2|1,2,3|2,3,1|3,4,1|4,3,2", "node,class|1,A|2,A|3,B|4,B", "--classes t", "2 1")]
    public void Each_suggested_flag_gives_the_number_that_it_promises(
        string graph,
        string table,
        string flags,
        string right,
        string values = ""
    )
    {
        work.Write("g", graph.Replace('|', '\n') + "\n");
        work.Write("t", table.Replace('|', '\n') + "\n");
        Outcome first = Run(flags);
        string message =
            first.Code == 0
                ? first.Error.Split('\n').First(line => line.StartsWith("warning: ", StringComparison.Ordinal))
                : first.Error[first.Error.IndexOf("error: ", StringComparison.Ordinal)..];

        var found = Suggestion()
            .Matches(message)
            .Select(match => values.StartsWith(match.Value + " ", StringComparison.Ordinal) ? values : match.Value)
            .Select(advice => Run($"{Regex.Replace(flags, $@" {advice.Split(' ', '=')[0]} \S+", "")} {advice}").Json)
            .Select(result =>
                flags.StartsWith("--counts", StringComparison.Ordinal)
                    ? result.GetProperty("class_sizes")[0]
                    : result.GetProperty("tau")[0].EnumerateArray().Last()
            )
            .Select(number => Math.Round(double.Parse($"{number}", CultureInfo.InvariantCulture), 4));

        Assert.Equal(right.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture)), found);
    }

    public void Dispose() => work.Dispose();

    // A line of a choice, or a flag in a sentence with any value that is spelt out.
    [GeneratedRegex(
        @"(?<=\n  )--.*?(?=  for )|--missing[ =]('[^']*'|\S+)|--(table-)?where ('[^']*'|\w+=\w+)"
            + @"|--[a-z-]+( (none|edges|yes|no|all|largest|keep|drop|point|comma|20)\b)?"
    )]
    private static partial Regex Suggestion();

    private Outcome Run(string flags) =>
        Cli.Run(ShellWords.Of($"run g {flags} --permutations 0 --realisations 16 --json", work.PathOf(".")));
}
