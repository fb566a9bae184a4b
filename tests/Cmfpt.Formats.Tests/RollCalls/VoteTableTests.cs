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
    [InlineData("source,target|a,b|b,c", "no columns of votes")]
    public void A_doubtful_table_is_refused_with_its_cause(string table, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => Read(table, new())).Message);

    [Fact]
    public void Parties_that_differ_only_in_spelling_are_pointed_out() =>
        Assert.Contains(
            "\"Left\" and \"LEFT\"",
            Assert.Single(Read("name,party,a,b|ann,Left,1,0|bo,LEFT,0,1", new()).Warnings)
        );

    private RollCallData Read(string table, RollCallOptions options) =>
        RollCallReader.Read([folder.Write("votes.csv", table.Replace('|', '\n') + "\n")], options);
}
