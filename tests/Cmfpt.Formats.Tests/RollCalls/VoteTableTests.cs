using Cmfpt.Solvers;

namespace Cmfpt.Formats.Tests;

public sealed class VoteTableTests : IDisposable
{
    private const string Roster = "mp,party\nann,Left\nbo,Left\ncy,Right\n";
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("name,party,a,b,c|ann,Left,1,0,NA|bo,Left,1,1,0|cy,Right,0,,1", false)]
    [InlineData(
        "name,party,district,age,a,b,c|ann,Left,1,50,1.0,-1.0,0.0|bo,Left,0,61,1,1,-1|cy,Right,1,7,-1,0,1",
        false
    )]
    [InlineData("name;group;a;b;c|ann;Left;Aye;No;Absent|bo;Left;Aye;aye;No|cy;Right;No;abstain;Aye", false)]
    [InlineData("Left,y,n,?,?|Left,y,y,n,?|Right,n,?,y,?", false, 4)]
    [InlineData(",a,b,c|ann,1,6,9|bo,2,1,6|cy,6,0,1", true)]
    [InlineData("division,ann,bo,cy|1,1,1,0|2,0,1,|3,,0,1", true)]
    [InlineData("rcid,title,vote_ann,vote_bo,vote_cy,passed|7,Tax,1,1,0,1|8,Roads,0,1,,0|9,Ports,,0,1,1", true)]
    [InlineData("name,party,active,a,b,c,|ann,Left,1,1,0,,|bo,Left,0,1,1,0,|cy,Right,1,0,,1,", false)]
    [InlineData("name,party,urban,v1,v2,v3|ann,Left,1,1,0,|bo,Left,0,1,1,0|cy,Right,1,0,,1", false)]
    [InlineData("name,party,v1,v2,v3,urban|ann,Left,y,n,,true|bo,Left,y,y,n,false|cy,Right,n,,y,true", false)]
    [InlineData("name,party,a,b,c|ann,Left,si\u0301,no,|bo,Left,sí,sí,no|cy,Right,no,,sí", false)]
    [InlineData("name,party,a,b,c|ann,Left,1.00E+00,0.00,|bo,Left,+1,1,0|cy,Right,0,,1", false)]
    [InlineData("mp,division,vote|ann,10,no|ann,9,yes|bo,9,yes|bo,10,yes|bo,11,no|cy,11,yes|cy,9,no", true)]
    [InlineData(
        "voter,party,vote,position|ann,Left,a,for|ann,Left,b,against|bo,Left,a,for|bo,Left,b,for|bo,Left,c,against|"
            + "cy,Right,a,against|cy,Right,c,for",
        false
    )]
    public void Each_layout_gives_the_same_votes(string table, bool hasRoster, int rollCalls = 3)
    {
        RollCallTerm term = Read(
            table,
            new() { MembersPaths = hasRoster ? [folder.Write("mps.csv", Roster)] : [] }
        ).Terms[0];

        Assert.Equal(
            [1, -1, 0, 1, 1, -1, -1, 0, 1],
            term.Votes.ToArray().Where((_, slot) => slot % rollCalls < 3).Select(vote => (int)vote)
        );
        Assert.Equal(rollCalls, term.RollCalls);
        Assert.Equal(["Left", "Left", "Right"], term.Members.Select(member => member.Party));
        Assert.Equal(("votes", false), (term.ToString(), term.IsCongress));
    }

    [Fact]
    public void Codes_that_could_mean_several_things_must_be_named()
    {
        const string table = "country,bloc,a,b|x,East,1,2|y,East,3,1|z,West,2,3";

        Assert.Contains("Yea", Assert.Throws<InvalidInputException>(() => Read(table, new())).Message);
        Assert.Equal(
            [1, 0, -1, 1, 0, -1],
            Read(table, new() { Yea = ["1"], Nay = ["3"] }).Terms[0].Votes.ToArray().Select(vote => (int)vote)
        );
    }

    [Fact]
    public void The_matrices_of_pscl_name_their_term_parties_and_President()
    {
        string path = folder.Write(
            "80th U.S. House of Representatives.csv",
            "\"\",Vote 1,Vote 2\nTRUMAN (D USA),1,NA\nA (D AL-1),1,0\nB (R OH-2) 17,0,0\nC (American Labor "
                + "NY-18),NA,1\n"
        );
        RollCallTerm term = RollCallReader.Read([path]).Terms[0];

        Assert.Equal(("House 80", 1947), (term.ToString(), term.Year));
        Assert.Equal(
            [("A", "AL", "D"), ("B", "OH", "R"), ("C", "NY", "Other")],
            term.Members.Select(one => (one.Name, one.State, one.Party!))
        );
    }

    [Theory]
    [InlineData("name,a,b|ann,1,0|bo,0,1", "PartyColumn")]
    [InlineData("name,party,a,b|ann,L,yes,no|bo,R,no,maybe", "maybe")]
    [InlineData("name,party,a,b|ann,L,1,0|ann,L,0,1", "line 3: \"ann\" is there twice")]
    [InlineData("mp,party,bill,vote|ann,L,1,yes|bo,R,1,no|ann,L,1,no", "line 4: \"ann\" has a second, different vote")]
    [InlineData("name,party,a,b,c|v,L,1,0,1|w,L,1,1,0|x,R,0,1,1|y,R,0,0,1|z,R,0,0,#REF!", "#REF!")]
    [InlineData("name,party,a,b|x,L,1,2|y,L,1,6|z,R,2,6|w,R,2,1", "unclear what the votes 1, 2, 6 mean")]
    [InlineData("name,party,a,b|x,L,1,3|y,L,2,8|z,R,3,9", "unclear what the votes")]
    [InlineData("name,party,a,b,c|x,L,1,-9,0|y,L,1,-9,1|z,R,0,1,1", "unclear what the votes -9, 0, 1 mean")]
    [InlineData("name,party,a,b,c|x,L,1,99,0|y,L,1,99,1|z,R,0,1,1", "unclear what the votes 0, 1, 99 mean")]
    [InlineData("name,party,a,b|x,L,Ja,Nein|y,R,Enthaltung,Ja", "Enthaltung")]
    [InlineData("source,target|a,b|b,c", "no columns of votes")]
    public void A_doubtful_table_is_refused_with_its_cause(string table, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => Read(table, new())).Message);

    [Theory]
    [InlineData("name,party,a,b|ann,Left,1,0|bo,LEFT,0,1", "\"Left\" and \"LEFT\"")]
    [InlineData("name,party,a,b|ann,Left,1,0|bo,n/a,0,1", "\"n/a\" was read as a class")]
    [InlineData("name,party,a,b|ann,Left,1,0|bo,NA,0,1|cy,Right,0,1", "no party is given for 1 member (bo)")]
    [InlineData("name,party,a,b|x,1,1,0|y,2,0,1|z,-999,1,1", "-999 was read as no class")]
    [InlineData("name,party,a,b,c|x,L,1,0,1|y,R,0,1,-1", "0 is more common")]
    [InlineData("name,party,v1,v2,v3,urban|x,L,1,0,1,1|y,R,0,1,1,0", "column \"urban\" was read as a roll call")]
    [InlineData("name,urban,party,tax,roads,ports|x,1,L,0,1,1|y,0,R,1,1,0", "column \"urban\" was read as a roll call")]
    [InlineData("name,party,tax,government,ports|x,L,0,1,1|y,R,1,1,0", "left out column \"government\"")]
    [InlineData("name,party,v1,v2,v3|x,L,0,ok,1|y,R,1,ko,0", "left out column \"v2\", which lies among the votes")]
    [InlineData("mp,party,chamber,bill,vote|x,L,upper,1,y|y,R,lower,1,y", "\"chamber\" has upper, lower")]
    [InlineData("mp,party,year,bill,vote|x,L,2001,1,y|y,R,2001,1,n|x,L,2002,1,y", "\"year\" has 2001, 2002")]
    [InlineData("name,party,v1,v2,v3|x,L,ok,0,1|y,R,ko,1,0", "left out column \"v1\"")]
    [InlineData("mp,party,bill,vote|x,L,1,y|y,R,1,n|x,L,2,y|y,R,-999,n", "\"-999\" was read as a roll call")]
    [InlineData("mp,party,bill,vote|x,L,1,y|y,R,1,n|x,L,2,y|y,R,#REF!,n", "\"#REF!\" was read as a roll call")]
    [InlineData("mp,a,b|ann,1,0|bo,0,1", "1 member whom the votes lack (cy)", Roster)]
    [InlineData("rcid,ann,bo,cy,di|7,1,0,1,1|8,0,1,1,0", "no party is given for 1 member (di)", Roster)]
    [InlineData("no,1,2,3|1,y,n,y|2,y,y,n|3,n,y,y", "the rows were taken for members", "mp,party\n1,L\n2,L\n3,R\n")]
    public void What_could_change_the_answer_is_said(string table, string phrase, string? roster = null)
    {
        RollCallData data = Read(table, new() { MembersPaths = roster is null ? [] : [folder.Write("m.csv", roster)] });

        Assert.Contains(data.Warnings, warning => warning.Contains(phrase, StringComparison.Ordinal));
    }

    [Fact]
    public void Values_that_count_as_neither_are_named()
    {
        RollCallData data = Read("name,party,a,b|x,L,yes,aye|y,R,no,away", new() { Yea = ["yes"], Nay = ["no"] });

        Assert.EndsWith("yea is yes, nay is no, neither is away or aye.", data.Summary[0]);
        Assert.Contains("\"aye\" counts as no vote", Assert.Single(data.Warnings));
    }

    private RollCallData Read(string table, RollCallOptions options) =>
        RollCallReader.Read([folder.Write("votes.csv", table.Replace('|', '\n') + "\n")], options);
}
