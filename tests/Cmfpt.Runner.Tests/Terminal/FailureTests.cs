namespace Cmfpt.Runner.Tests;

public sealed class FailureTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Theory]
    [InlineData("Its.Own.ParseException: too many points\n   at Its.Own.Reader.Read()", "(too many points)")]
    [InlineData("Exception of type 'System.Exception' was thrown.", "(no cause is given)")]
    public void A_fault_names_its_cause_and_the_switch_but_no_type_or_trace(string message, string cause)
    {
        Failure failure = Failure.Of(new InvalidOperationException(message), interrupted: false);

        Assert.Equal(ExitCode.Failed, failure.Code);
        Assert.Contains(cause, failure.Reason.Worded(), StringComparison.Ordinal);
        Assert.EndsWith("CMFPT_TRACE=1.", failure.Reason.Worded(), StringComparison.Ordinal);
        Assert.DoesNotMatch("Exception|\n", failure.Reason.Worded());
    }

    [Fact]
    public void The_switch_adds_the_trace_of_an_error_and_of_its_cause()
    {
        string[] command = ["inspect", folder.Write("cut.zip", "PK\u0003\u0004 and no more")];
        Outcome plain = Cli.RunProcess(command, "", ("CMFPT_TRACE", "0")),
            traced = Cli.RunProcess(command, "", ("CMFPT_TRACE", "1"));

        plain.Refused("not a whole, valid zip archive");
        Assert.Equal(plain.Code, traced.Code);
        Assert.StartsWith(plain.Error, traced.Error, StringComparison.Ordinal);
        Assert.Matches(@"(?s)InvalidDataException.*   at System\.IO\.Compression", traced.Error);
    }

    public void Dispose() => folder.Dispose();
}
