using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Cmfpt.Solvers;

namespace Cmfpt.Runner.Tests;

/// <summary>Runs what the README and the docs tell a reader to run.</summary>
public partial class DocumentationTests
{
    private static readonly string Readme = Read("README.md");

    [Fact]
    public void The_readme_commands_run_and_print_what_it_shows()
    {
        using var scratch = new ScratchFolder();
        string[] commands = [.. ReadmeCommand().Matches(Readme).Select(match => match.Groups[1].Value)];
        Assert.True(commands.Length >= 3);
        string[] printed =
        [
            .. commands.Select(command =>
                Cli.RunProcess([
                        .. command
                            .Split(' ')
                            .Select(word =>
                                word.StartsWith("out/", StringComparison.Ordinal) ? scratch.PathOf(word) : word
                            ),
                    ])
                    .Succeeded()
                    .Out
            ),
        ];
        Assert.Contains(Block(Readme, "text"), printed[0].ReplaceLineEndings("\n"), StringComparison.Ordinal);
        Assert.True(File.Exists(scratch.PathOf("out/karate/report.html")));
    }

    [Fact]
    public void The_readme_test_command_is_the_one_that_ci_runs()
    {
        Assert.Contains("\ndotnet test -c Release\n", Readme, StringComparison.Ordinal);
        Assert.Contains("\nstep dotnet test -c Release\n", Read(".ci/run"), StringComparison.Ordinal);
    }

    [Fact]
    public void The_readme_code_is_the_embedding_sample_and_works()
    {
        using var Console = new StringWriter();
        var graph = Graph.FromEdges([(0, 1), (1, 2), (2, 3)]);
        var classes = NodeClasses.FromNames(["A", "A", "B", "B"]);
        var result = PassageTimes.Analyse(graph, classes);
        Console.WriteLine($"{result.Tau["A", "B"]:F2} steps, {result.TauNormalised["A", "B"]:F2} times chance");

        Assert.Matches(@"^3[.,]50 steps, 1[.,]75 times chance", Console.ToString());
        Assert.Equal(Read("examples/embedding/Program.cs"), Block(Readme, "csharp"));
        AssertCompiledHere(Block(Readme, "csharp"));
    }

    [Fact]
    public void The_embedding_page_code_works()
    {
        var chain = Graph.FromCsr([0, 2, 4], [0, 1, 0, 1], [0.9, 0.1, 0.5, 0.5], directed: true);
        var weather = NodeClasses.FromNames(["sun", "rain"]);
        var network = Network.Prepare(chain, weather, new() { Components = ComponentRule.Strict });
        var options = new AnalysisOptions
        {
            Permutations = 10_000,
            Threads = 4,
            StandardDeviations = true,
        };
        var progress = new Progress<AnalysisProgress>(report => Console.Error.WriteLine(report));
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        var result = PassageTimes.Analyse(network, options, progress, timeout.Token);
        double daysUntilRain = result.HittingTime(0, result.Tau.IndexOf("rain"));

        Near.Equal(10, daysUntilRain);
        AssertCompiledHere(Block(Read("docs/embedding.md"), "csharp"));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_the_readme_lists_every_page()
    {
        string[] pages =
        [
            .. Directory
                .GetFiles(Path.Combine(Folders.Repository, "docs"), "*.md")
                .Select(path => $"docs/{Path.GetFileName(path)}"),
        ];
        Assert.All(pages, page => Assert.Contains($"]({page})", Readme, StringComparison.Ordinal));
        foreach (string page in pages.Concat(["README.md", "bench/README.md", "examples/README.md"]))
        {
            string folder = Path.Combine(Folders.Repository, Path.GetDirectoryName(page)!);
            Assert.All(LocalLink().Matches(Read(page)), link =>
                Assert.True(Path.Exists(Path.Combine(folder, link.Groups[1].Value)), $"{page}: {link}")
            );
        }
    }

    private static string Read(string path) =>
        File.ReadAllText(Path.Combine(Folders.Repository, path)).ReplaceLineEndings("\n");

    private static string Block(string page, string language) => page.Split($"```{language}\n")[1].Split("```")[0];

    // The formatter may wrap this file's copy differently, so white space and trailing commas are left out.
    private static void AssertCompiledHere(string code, [CallerFilePath] string file = "") =>
        Assert.Contains(
            Space().Replace(code.Replace("using Cmfpt.Solvers;", "", StringComparison.Ordinal), ""),
            Space().Replace(Read($"tests/Cmfpt.Runner.Tests/{Path.GetFileName(file)}"), ""),
            StringComparison.Ordinal
        );

    [GeneratedRegex(@"^(?:cmfpt|dotnet run .*? --) (.+)$", RegexOptions.Multiline)]
    private static partial Regex ReadmeCommand();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@",(?=\s*})|\s+")]
    private static partial Regex Space();
}
