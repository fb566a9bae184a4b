namespace Cmfpt.Runner.Tests;

public class QuotingTests
{
    [Theory]
    [InlineData("--seed=2", "--seed=2", "--seed=2", "--seed=2")]
    [InlineData("", "''", "\"\"", "\"\"")]
    [InlineData("a,b", "a,b", "\"a,b\"", "\"a,b\"")]
    [InlineData("-0.5", "-0.5", "\"-0.5\"", "\"-0.5\"")]
    [InlineData(@"C:\data\a.csv", @"'C:\data\a.csv'", @"C:\data\a.csv", @"C:\data\a.csv")]
    [InlineData("it's 5%", @"'it'\''s 5%'", "\"it's 5%\"", "\"it's 5%\"")]
    [InlineData("it's $5", @"'it'\''s $5'", "'it''s $5'", "\"it's $5\"")]
    [InlineData("\"a,b\",c", "'\"a,b\",c'", "'\"a,b\",c'", "\"\"\"a,b\"\",c\"")]
    [InlineData(@"my files\", @"'my files\'", @"'my files\'", @"""my files\\""")]
    [InlineData("%PATH%", "%PATH%", "\"%PATH%\"", "\"\"^%\"PATH\"^%\"\"")]
    public void A_word_is_quoted_for_each_shell(string word, string posix, string powerShell, string cmd) =>
        Assert.Equal([posix, powerShell, cmd], Enum.GetValues<Shell>().Select(shell => Quoting.Quote(word, shell)));
}
