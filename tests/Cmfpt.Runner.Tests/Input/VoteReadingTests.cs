using System.Text;
using System.Text.Json;
using static Cmfpt.Runner.Tests.ReadingCases;

namespace Cmfpt.Runner.Tests;

/// <summary>Tables of votes as parliaments and watchdogs publish them.</summary>
public sealed class VoteReadingTests : IDisposable
{
    private const string TwoYears =
        "mp,party,year,division,vote|a,L,2019,1,yes|b,L,2019,1,yes|c,R,2019,1,no|a,L,2019,2,no|b,L,2019,2,no|"
        + "c,R,2019,2,no|a,L,2020,1,no|b,L,2020,1,yes|c,R,2020,1,yes";

    private readonly Workspace work = new();

    [Theory]
    [InlineData("votes-codes-one-to-six", 4.0368, 4.5, "--yea 1 --nay 2")]
    [InlineData("votes-flag-column", 4.4575, 4.8571)]
    [InlineData("votes-header-prefix", 5.0714, 4.2444)]
    [InlineData("votes-header-prefix", 5.0714, 4.2444, "--member-column mpid")]
    [InlineData("votes-member-named-id", 4.5625, 4.1875)]
    public void The_times_between_the_parties_are_right(string name, double there, double back, string flags = "")
    {
        JsonElement term = Term(Run(name, flags));

        Assert.Equal(10, term.GetProperty("roll_calls").GetInt32());
        Assert.Equal(there, term.At("tau", "Left", "Right"), 1e-4);
        Assert.Equal(back, term.At("tau", "Right", "Left"), 1e-4);
    }

    [Fact]
    public void Codes_from_one_to_six_need_not_be_Voteviews() =>
        Run("votes-codes-one-to-six").Refused("--yea and --nay");

    [Fact]
    public void An_accent_apart_from_its_letter_makes_no_new_party() =>
        Assert.Equal(["Union", "Écolo"], Term(Run("votes-party-accents")).Strings("classes"));

    [Theory]
    [InlineData("", "line 8: \"a\" has a second, different vote", 0)]
    [InlineData("", "take one as with --where year=2019", 0)]
    [InlineData("--where year=2019", "", 2)]
    [InlineData("--roll-call-column year,division", "", 3)]
    public void Roll_calls_that_are_numbered_anew_each_year_are_kept_apart(string flags, string refusal, int rollCalls)
    {
        Outcome outcome = Cli.Run(
            [
                "rollcall",
                work.Write("v.csv", TwoYears.Replace('|', '\n')),
                .. $"--resamples 0 --permutations 0 --json {flags}".Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ]
        );

        if (rollCalls == 0)
        {
            outcome.Refused(refusal);
            return;
        }

        Assert.Equal(rollCalls, Term(outcome).GetProperty("roll_calls").GetInt32());
    }

    [Theory]
    [InlineData("v.csv", "name,party,a,b\nann,Écolo,1,0\nbo,Union,1,1\n")]
    [InlineData("v.ord", " 90  80141 0ALABAMA 10001MUÑOZ      161\n 90  80241 0ALABAMA 20001FIFTH      116\n")]
    public void A_guessed_encoding_is_said(string name, string text)
    {
        File.WriteAllBytes(work.PathOf(name), Encoding.Latin1.GetBytes(text));
        Outcome outcome = Cli.Run("rollcall", work.PathOf(name), "--resamples", "0", "--permutations", "0");

        Assert.Contains("read as Windows-1252", outcome.Succeeded().Error, StringComparison.Ordinal);
    }

    public void Dispose() => work.Dispose();

    private static JsonElement Term(Outcome outcome) => outcome.Json.GetProperty("results")[0];
}
