using Cmfpt.Solvers;

namespace Cmfpt.Formats.Tests;

public sealed class VoteviewTableTests : IDisposable
{
    private const string Members = """
        congress,chamber,icpsr,state_abbrev,party_code,bioname
        90,President,99903,USA,100,"EXECUTIVE, Chief"
        90,Senate,30,OH,328,"THIRD, C"
        90,Senate,10,AL,100,"FIRST, A"
        90,Senate,20,UT,200.0,"SECOND, B"
        90,Senate,40,VT,200,"ABSENT, D"
        90,House,10,AL,200,"FIRST, A"
        90,House,50,NY,100,"FIFTH, E"
        91,Senate,10,AL,100,"FIRST, A"
        91,Senate,20,UT,100,"SECOND, B"
        """;

    private const string Votes = """
        congress,chamber,rollnumber,icpsr,cast_code,prob
        90,Senate,2,20.0,5,N/A
        90,Senate,1,10.0,1,99.1
        90,Senate,1,20.0,2,
        90,Senate,1,30.0,3,50
        90,Senate,1,99903,1,50
        90,Senate,2,10.0,4,50
        90,Senate,2,30.0,6,50
        90,Senate,2,40.0,9,50
        90,Senate,3,10.0,7,50
        90,Senate,3,20.0,8,50
        90,Senate,3,20.0,8,50
        """;

    private const string LaterVotes = "\n91,Senate,1,10,1,\n90,House,1,10,6,\n91,Senate,1,20,6,\n90,House,1,50,1,";

    private readonly ScratchFolder folder = new();

    [Fact]
    public void Cast_codes_become_yeas_and_nays_of_the_members_who_voted()
    {
        RollCallData data = Read(Votes, Members);
        RollCallTerm term = Assert.Single(data.Terms);

        Assert.Equal((90, Chamber.Senate, 1967, 3), (term.Congress, term.Chamber, term.Year, term.RollCalls));
        Assert.Equal<Legislator>(
            [new("10", "FIRST, A", "AL", 100), new("20", "SECOND, B", "UT", 200), new("30", "THIRD, C", "OH", 328)],
            term.Members
        );
        Assert.Equal(["D", "R", "Other"], Parties(term));
        Assert.Equal([1, -1, 0, 1, -1, 0, 1, -1, 0], term.Votes.ToArray());
        Assert.Equal("Left out 1 member who never voted yea or nay: 40 in Senate 90.", Assert.Single(data.Warnings));
    }

    [Fact]
    public void Each_term_has_its_own_members_and_parties()
    {
        IReadOnlyList<RollCallTerm> terms = Read(Votes + LaterVotes, Members).Terms;

        Assert.Equal(["House 90", "Senate 90", "Senate 91"], terms.Select(term => term.ToString()));
        Assert.Equal(["R", "D"], Parties(terms[0]));
        Assert.Equal(["D", "D"], Parties(terms[2]));
    }

    [Fact]
    public void Terms_can_be_chosen()
    {
        RollCallData data = Read(
            Votes + LaterVotes,
            Members,
            new() { Chamber = Chamber.Senate, Congresses = [91, 92] }
        );

        Assert.Equal("Senate 91", Assert.Single(data.Terms).ToString());
        Assert.Equal("There are no votes for Congress 92.", Assert.Single(data.Warnings));
        Assert.Contains(
            "No term is left",
            Assert.Throws<InvalidInputException>(() => Read(Votes, Members, new() { Chamber = Chamber.House })).Message
        );
    }

    [Fact]
    public void A_voter_who_is_not_listed_has_no_party_unless_it_is_the_President()
    {
        RollCallData data = Read(
            Votes,
            Members.Replace("90,President", "89,President").Replace("90,Senate,30", "89,Senate,30")
        );

        Assert.Equal(["D", "R", null], Parties(data.Terms[0]));
        Assert.Contains(data.Warnings, warning =>
            warning.EndsWith("1 voter of Senate 90 is not among the members (30).", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_members_are_found_beside_the_votes_or_asked_for()
    {
        string votes = folder.Write("S090_votes.csv", Votes);

        var error = Assert.Throws<InvalidInputException>(() => RollCallReader.Read([votes]));
        Assert.Equal([Option.MembersPaths], error.Notice.Remedies);
        folder.Write("S090_members.csv", Members);
        Assert.Equal(3, RollCallReader.Read([votes]).Terms[0].Members.Count);
        Assert.Contains(
            "Give each term once",
            Assert.Throws<InvalidInputException>(() => RollCallReader.Read([votes, votes])).Message
        );
    }

    [Theory]
    [InlineData("90,Senate,1,10,6,", "line 13: member 10 has cast code 6 on roll call 1 of Senate 90, but had 1")]
    [InlineData("90,Senate,4,10,12,", "line 13: column \"cast_code\" holds \"12\", where a whole number from 0 to 9")]
    [InlineData("90,Senate,4,10,,", "line 13: column \"cast_code\" is empty")]
    [InlineData("90,Senate,4,10.5,1,", "line 13: column \"icpsr\" holds \"10.5\"")]
    [InlineData("90,Lords,4,10,1,", "line 13: the chamber is \"Lords\"")]
    [InlineData("92,Senate,1,10,1,\n92,Senate,1,20,1,", "2 voters of Senate 92 are not among the members")]
    [InlineData("91,Senate,1,10,1,", "in Senate 91, 1 member voted yea or nay")]
    public void A_bad_row_is_refused_with_its_cause(string row, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => Read($"{Votes}\n{row}", Members)).Message);

    [Fact]
    public void Swapped_files_and_a_member_of_two_parties_are_refused()
    {
        Assert.Contains(
            "lacks rollnumber, cast_code",
            Assert.Throws<InvalidInputException>(() => Read(Members, Votes)).Message
        );
        Assert.Contains(
            "line 11: member 10 of Senate 90 has party 200",
            Assert.Throws<InvalidInputException>(() => Read(Votes, Members + "\n90,Senate,10,AL,200,x")).Message
        );
    }

    public void Dispose() => folder.Dispose();

    private static IEnumerable<string?> Parties(RollCallTerm term) =>
        Enumerable
            .Range(0, term.Members.Count)
            .Select(member => term.Parties.Names.ElementAtOrDefault(term.Parties.ClassOf(member)));

    private RollCallData Read(string votes, string members, RollCallOptions? options = null) =>
        RollCallReader.Read(
            [folder.Write("v.csv", votes)],
            (options ?? new()) with
            {
                MembersPaths = [folder.Write("m.csv", members)],
            }
        );
}
