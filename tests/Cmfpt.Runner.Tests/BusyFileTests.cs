namespace Cmfpt.Runner.Tests;

/// <summary>Windows' refusals, put in place of the system's rename. .ci/emulated meets real ones under Wine.</summary>
public sealed class BusyFileTests : IDisposable
{
    private static readonly string[] Names = ["a.csv", "figures/b.svg", "result.json"];

    private readonly ScratchFolder scratch = new();
    private readonly StringWriter notes = new();
    private readonly CommandContext context;

    public BusyFileTests()
    {
        context = new(["run"], TextWriter.Null, notes, Screen.None, CancellationToken.None);
        using OutputFolder first = Stage("old", (_, _) => false, [.. Names, "outdated.csv"]);
        first.Commit();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(7)]
    public void A_refusal_at_any_step_is_undone_and_tried_again(int step)
    {
        int moves = 0;
        using OutputFolder folder = Stage("new", (_, _) => ++moves == step, Names);
        folder.RemoveOnCommit("outdated.csv");

        Assert.Equal(Root, folder.Commit());
        Assert.Equal(7 + (2 * (step - 1)) + 1, moves);
        Assert.Equal(Names.Select(name => $"{name}=new"), Contents());
        Assert.Equal((0, ""), (context.ExitCode, notes.ToString()));
    }

    [Theory]
    [InlineData("a.csv")]
    [InlineData("outdated.csv")]
    [InlineData("result.json")]
    public void A_file_that_stays_open_leaves_the_old_results_whole_and_the_new_beside_them(string open)
    {
        string[] before = Contents();
        string busy = Path.Combine(Root, open);
        using (OutputFolder folder = Stage("new", (from, to) => from == busy || to == busy, Names, TimeSpan.Zero))
        {
            folder.RemoveOnCommit("outdated.csv");
            Assert.Equal(Path.Combine(Root, "new-1"), folder.Commit());
        }

        Assert.Equal(
            before.Concat(Names.Select(name => $"new-1/{name}=new")).Order(StringComparer.Ordinal),
            Contents()
        );
        Assert.Equal(ExitCode.Failed, context.ExitCode);
        Assert.Contains($"Cannot replace {busy}", notes.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void New_files_that_a_scanner_never_lets_go_are_copied()
    {
        using (OutputFolder folder = Stage("new", (from, _) => File.ReadAllText(from) == "new", Names, TimeSpan.Zero))
        {
            folder.Commit();
        }

        Assert.All(Names, name => Assert.Equal("old", File.ReadAllText(Path.Combine(Root, name))));
        Assert.All(Names, name => Assert.Equal("new", File.ReadAllText(Path.Combine(Root, "new-1", name))));
    }

    [Fact]
    public void One_file_alone_never_loses_its_name()
    {
        string path = Path.Combine(Root, "a.csv");
        using OutputFolder folder = Stage("new", (from, _) => from == path, ["a.csv"], TimeSpan.Zero);

        Assert.Null(folder.TryCommit());
        Assert.Equal("new", File.ReadAllText(path));
    }

    private string Root => scratch.PathOf("out");

    public void Dispose()
    {
        scratch.Dispose();
        notes.Dispose();
    }

    private OutputFolder Stage(
        string text,
        Func<string, string, bool> isRefused,
        string[] names,
        TimeSpan? patience = null
    )
    {
        var folder = new OutputFolder(Root, context)
        {
            Patience = patience ?? BusyFiles.Patiently,
            Move = (from, to) =>
                File.Move(isRefused(from, to) ? throw new UnauthorizedAccessException() : from, to, overwrite: true),
        };
        Array.ForEach(names, name => folder.WriteText(name, writer => writer.Write(text)));
        return folder;
    }

    private string[] Contents() =>
        [
            .. Directory
                .GetFiles(Root, "*", SearchOption.AllDirectories)
                .Select(path => $"{Path.GetRelativePath(Root, path).Replace('\\', '/')}={File.ReadAllText(path)}")
                .Order(StringComparer.Ordinal),
        ];
}
