using System.Text;
using System.Text.RegularExpressions;
using Cmfpt.Solvers;
using CsCheck;

namespace Cmfpt.Formats.Tests;

public sealed class OrdFileTests : IDisposable
{
    private const string House =
        " 909990399 0USA     100  EXECUTIVE  9911999116\n"
        + " 90  70141 1ALABAMA 10001FIRST      0123456789\n"
        + " 90 100213 2NEW YOR 20001SECOND SON 1111166666\n"
        + " 901000363 1IDAHO   32801THIRDANDLON6666611111\n";

    private const string Senate =
        " 90  80141 0ALABAMA 10001FOURTH     161\n" + " 90  80241 0ALABAMA 20001FIFTH      116\n";

    private readonly ScratchFolder folder = new();

    [Theory]
    [InlineData("h.ord", "\n", "utf-8")]
    [InlineData("h.txt", "  \r\n\r\n", "utf-8")]
    [InlineData("h.dat", "\r", "utf-16")]
    public void Members_and_votes_are_read_from_their_columns(string name, string lineEnd, string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        string path = folder.Write(
            name,
            [.. encoding.GetPreamble(), .. encoding.GetBytes(House.Replace("\n", lineEnd))]
        );
        RollCallTerm term = Assert.Single(RollCallReader.Read([path]).Terms);

        Assert.Equal("House 90", term.ToString());
        Assert.Equal(
            [
                new Legislator("701", "FIRST", "ALABAMA", 100),
                new Legislator("1002", "SECOND SON", "NEW YOR", 200),
                new Legislator("10003", "THIRDANDLON", "IDAHO", 328),
            ],
            term.Members
        );
        Assert.Equal([0, 1, 1, 1, -1, -1, -1, 0, 0, 0], term.Votes[..10].ToArray());
        Assert.Equal([-1, -1, -1, -1, -1, 1, 1, 1, 1, 1], term.Votes[20..].ToArray());
    }

    [Fact]
    public void Joined_files_are_split_by_Congress_and_chamber() =>
        Assert.Equal(
            [("House 90", 10), ("Senate 90", 3), ("Senate 101", 3)],
            Read(Senate.Replace(" 90 ", "101 ") + House + Senate)
                .Terms.Select(term => (term.ToString(), term.RollCalls))
        );

    [Fact]
    public void A_delegate_without_a_district_stays_in_the_House()
    {
        string lines = string.Concat(
            Enumerable.Range(0, 30).Select(k => $" 90{k + 100,5}41{k,2}ALABAMA 10001NAME       16\n")
        );

        Assert.Equal(30, Assert.Single(Read(lines).Terms).Members.Count);
    }

    [Theory]
    [InlineData("1111166666", "111116666", "line 3: the line has 9 votes, where others of House 90 have 10")]
    [InlineData("1111166666", "11111x6666", "line 3: column 42 holds \"x\"")]
    [InlineData(" 90 1002", "90 1002", "line 3: columns 1-3 of an .ord file hold the Congress")]
    [InlineData(" 90 1002", "  90 1002", "line 3: ")]
    [InlineData(" 90 1002", " 90  701", "line 3: member 701 has a second line")]
    [InlineData("20001SECOND", "   01SECOND", "line 3: columns 21-23")]
    [InlineData("SON 1111166666", "", "line 3: the line has 31 characters")]
    public void A_damaged_line_is_refused_with_its_number(string good, string bad, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => Read(House.Replace(good, bad))).Message);

    [Fact]
    public void A_truncated_file_is_refused_unless_it_ends_with_a_whole_line()
    {
        RollCallTerm whole = Read(House).Terms[0];
        for (int length = 0; length < House.Length; length++)
        {
            string start = House[..length];
            int lines = start.Split('\n').Count(line => line.Length == 46);
            if (lines >= 3 && start.TrimEnd().Length == (47 * lines) - 1)
            {
                Assert.Equal(whole.Votes[..(10 * (lines - 1))], Read(start).Terms[0].Votes);
            }
            else
            {
                Assert.Throws<InvalidInputException>(() => Read(start));
            }
        }
    }

    [Fact]
    public void A_mutated_file_gives_what_its_lines_say_or_an_error_that_names_it()
    {
        byte[] original = Encoding.ASCII.GetBytes(House + Senate);
        Gen<byte> value = Gen.OneOf(Gen.Byte, Gen.Char["0123456789 \n\r\t#-"].Select(letter => (byte)letter));
        var edits = Gen.Select(Gen.Int[0, original.Length - 1], Gen.Int[0, 2], value.Array[0, 2]).Array[1, 3];

        // One generator for the whole run, since the seed of Sample fixes only its first case.
        var random = new PCG(1, 2024);
        int read = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            List<byte> bytes = [.. original];
            foreach (var (position, removed, added) in edits.Generate(random, null, out _))
            {
                int at = Math.Min(position, bytes.Count);
                bytes.RemoveRange(at, Math.Min(removed, bytes.Count - at));
                bytes.InsertRange(at, added);
            }

            string path = folder.Write("mutated.ord", [.. bytes]);
            try
            {
                string[] lines = Encoding.Latin1.GetString([.. bytes]).Split('\r', '\n');
                Assert.All(RollCallReader.Read([path]).Terms, term => AssertEachMemberHasALine(term, lines));
                read++;
            }
            catch (InvalidInputException error)
            {
                Assert.StartsWith(path, error.Message);
            }
        }

        Assert.InRange(read, 100, 2900);
    }

    public void Dispose() => folder.Dispose();

    private static void AssertEachMemberHasALine(RollCallTerm term, string[] lines) =>
        Assert.All(term.Members, (member, row) =>
        {
            IEnumerable<string> codes = term
                .Votes.Slice(row * term.RollCalls, term.RollCalls)
                .ToArray()
                .Select(vote =>
                    vote switch
                    {
                        1 => "[1-3]",
                        -1 => "[4-6]",
                        _ => "[07-9]",
                    }
                );
            string pattern =
                $@"{term.Congress}[ 0]*{member.Id}.{{12}}[ 0]*{member.PartyCode}.{{13,14}}{string.Concat(codes)}[^0-9]*$";
            Assert.Contains(lines, line => Regex.IsMatch(line, pattern));
        });

    private RollCallData Read(string text) => RollCallReader.Read([folder.Write("votes.ord", text)]);
}
