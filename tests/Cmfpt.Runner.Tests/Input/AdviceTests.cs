using System.Text.RegularExpressions;

namespace Cmfpt.Runner.Tests;

/// <summary>Follows every flag that a refusal suggests, and checks that the refusal goes.</summary>
public sealed partial class AdviceTests : IDisposable
{
    private const string Path = "source,target|1,2|2,3|3,4|4,5|5,6",
        Classes = "node,class|1,A|2,A|3,A|4,B|5,B|6,B";

    private readonly Workspace work = new();

    /// <param name="graph">Its lines, between bars.</param>
    /// <param name="table">Likewise.</param>
    /// <param name="flags">How the table is given.</param>
    /// <param name="values">The flags with their values, where the message leaves a value to the user.</param>
    [Theory]
    [InlineData("1;2;3|2;3;5|3;4|4;5;6|5;6", Classes, "--classes t")]
    [InlineData("0 6 town ID|1 2 4.5|2 3 1|3 4 2|4 5 2|5 6 2|6 1 2", Classes, "--classes t")]
    [InlineData("1 2 1700000000|2 3 1700000020|3 4 1700000040|4 5 1700000060|5 6 1700000080", Classes, "--classes t")]
    [InlineData("source,target,weight|1,2,-1|2,3,1|3,4,1|4,5,1|5,6,1", Classes, "--classes t")]
    [InlineData("*Vertices 6|*Edges|1 2 -1|2 3 NaN|3 4|4 5|5 6", Classes, "--classes t")]
    [InlineData(
        "%%MatrixMarket matrix coordinate real symmetric|6 6 5|2 1 -1|3 2 1|4 3 1|5 4 1|6 5 1",
        Classes,
        "--classes t"
    )]
    [InlineData(
        "%%MatrixMarket matrix coordinate pattern symmetric|% 6 6 5|2 1|3 2|4 3|5 4|6 5",
        Classes,
        "--classes t"
    )]
    [InlineData(",a,b,c|a,0,-1,0|b,-1,0,1|c,0,1,0", "node,class|a,A|b,A|c,B", "--classes t")]
    [InlineData("no,p,q|1,1,2|2,1,3|3,2,3|4,3,4|5,4,5|6,5,6", Classes, "--classes t --unlabelled keep")]
    [InlineData("1,1,2|2,1,3|3,2,3|4,3,4|5,4,5|6,5,6", Classes, "--classes t")]
    [InlineData("source,target|1,2|3,4|5,6", Classes, "--classes t")]
    [InlineData("source,target,type|1,2,directed|2,3,directed|3,4,directed", Classes, "--classes t")]
    [InlineData(Path, "node,class|1,A|2,B", "--classes t")]
    [InlineData(Path, "a,b,class|1,6,A|2,5,A|3,4,A|4,3,B|5,2,B|6,1,B", "--classes t")]
    [InlineData(Path, "node,p,q|1,x,u|2,x,v|3,x,u|4,y,v|5,y,u|6,y,v", "--classes t", "--class-column q")]
    [InlineData(Path, "node,a,b|1,1,\"few, or none\"|2,2,1|3,3,1|4,1,1|5,1,2|6,1,3", "--counts t")]
    [InlineData(Path, "node,a,b|1,1,?|2,2,-9|3,3,1|4,1,1|5,1,2|6,1,3", "--counts t --missing ?")]
    [InlineData(Path, "node;a;b|1;1,234;1|2;2;1|3;3;1|4;1;1|5;1;2|6;1;3", "--counts t")]
    [InlineData(
        Path,
        "node,a,b,pct_x,pct_y|1,1,2,.1,.9|2,2,1,.2,.8|3,3,1,.3,.7|4,1,1,.5,.5|5,1,2,.1,.9|6,1,3,.2,.8",
        "--counts t"
    )]
    [InlineData(
        Path,
        "node,CA01,CA02,CE01,CE02|1,1,2,3,0|2,2,1,1,2|3,3,1,2,2|4,1,1,1,1|5,1,2,2,1|6,1,3,2,2",
        "--counts t"
    )]
    [InlineData(
        Path,
        "node,young,old,\"men, all\",women|1,100,200,130,170|2,210,90,140,160|3,330,100,200,230|4,50,400,250,200",
        "--counts t"
    )]
    [InlineData(Path, "node,class,men,women|1,A,1,2|2,A,2,1|3,B,3,1|4,B,1,1", "--counts t --class-column class")]
    public void Each_suggested_flag_ends_the_refusal(string graph, string table, string flags, string values = "")
    {
        work.Write("g", graph.Replace('|', '\n') + "\n");
        work.Write("t", table.Replace('|', '\n') + "\n");
        Outcome refused = Run(flags);
        refused.Refused("--");
        string message = refused.Error[refused.Error.IndexOf("error: ", StringComparison.Ordinal)..];

        Assert.All(Suggestion().Matches(message).Select(match => match.Value), advice =>
        {
            advice = values.StartsWith(advice + " ", StringComparison.Ordinal) ? values : advice;
            string kept = Regex.Replace(flags, $@" {advice.Split(' ', '=')[0]} \S+", "");
            Outcome followed = Run($"{kept} {advice}");
            Assert.True(followed.Code == 0, $"{message}\nWith {advice}: {followed.Error}");
        });
    }

    public void Dispose() => work.Dispose();

    // A line of a choice, or a flag in a sentence with any value that is spelt out.
    [GeneratedRegex(
        @"(?<=\n  )--.*?(?=  for )|--missing[ =]('[^']*'|\S+)"
            + @"|--[a-z-]+( (none|edges|yes|no|all|largest|keep|drop|point|comma)\b)?"
    )]
    private static partial Regex Suggestion();

    private Outcome Run(string flags) =>
        Cli.Run(ShellWords.Of($"run g {flags} --permutations 0 --realisations 16", work.PathOf(".")));
}
