using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Cmfpt.Runner.Tests;

/// <summary>How a command ended.</summary>
internal sealed record Outcome(int Code, string Out, string Error)
{
    /// <summary>Standard output as JSON, from a command that must have succeeded.</summary>
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Succeeded().Out);

    public Outcome Succeeded()
    {
        Assert.True(Code == 0, $"Exit code {Code}: {Error}");
        return this;
    }

    /// <summary>
    /// Asserts exit code 2, nothing on standard output, and one message that holds each of the phrases.
    /// </summary>
    public void Refused(params string[] phrases)
    {
        Assert.True(Code == 2, $"Exit code {Code}: {Error}");
        Assert.Empty(Out);
        Assert.Single(Error.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        string message = Error[Error.IndexOf("error: ", StringComparison.Ordinal)..];
        Assert.All(phrases, phrase => Assert.Contains(phrase, message, StringComparison.Ordinal));
    }
}

/// <summary>Runs cmfpt, in this process or in one of its own.</summary>
internal static class Cli
{
    /// <summary>A shell's background job ignores SIGINT, and so would each process that it starts.</summary>
    private static readonly string[] WithInterrupts = OperatingSystem.IsLinux() ? ["env", "--default-signal=INT"] : [];

    public static Outcome Run(params string[] args) => Run(args, CancellationToken.None);

    public static Outcome Run(string[] args, CancellationToken cancellation)
    {
        using var stdout = new StringWriter { NewLine = "\n" };
        using var stderr = new StringWriter { NewLine = "\n" };
        int code = Application.Run(args, stdout, stderr, Screen.None, cancellation);
        return new(code, stdout.ToString(), stderr.ToString());
    }

    public static Outcome RunProcess(string[] args, string stdin = "", params (string Name, string Value)[] environment)
    {
        using Process process = Start(args, environment);
        return Finish(process, stdin);
    }

    public static Process Start(string[] args, params (string Name, string Value)[] environment)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] command = [.. WithInterrupts, host, typeof(Application).Assembly.Location, .. args];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = Folders.Repository,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public static Outcome Finish(Process process, string stdin = "", int seconds = 180)
    {
        Task<string> stdout = process.StandardOutput.ReadToEndAsync();
        Task<string> stderr = process.StandardError.ReadToEndAsync();
        if (stdin.Length > 0)
        {
            process.StandardInput.Write(stdin);
        }

        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromSeconds(seconds)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail("cmfpt did not end.");
        }

        return new(process.ExitCode, stdout.Result, stderr.Result);
    }
}
