using System.Text.Json;
using Cmfpt.Solvers;

namespace Cmfpt.Runner.Tests;

public sealed class BenchmarkingTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void Solvers_are_listed_with_how_to_get_the_missing()
    {
        string[] command = ["solvers", "--mkl-path", work.PathOf("no-mkl")];

        var solvers = ByName(Cli.Run([.. command, "--json"]));

        Assert.Equal(Enum.GetValues<SolverKind>().Select(SolverInfo.NameOf), solvers.Keys);
        Assert.True(solvers["csparse"].GetProperty("available").GetBoolean());
        Assert.False(solvers["pardiso"].GetProperty("available").GetBoolean());
        Assert.Contains("no-mkl", Cli.Run(command).Succeeded().Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_refused_solver_gets_a_row_and_the_next_is_measured()
    {
        // Long-range edges fill a factor in, but cost an iterative solver little.
        var nodes = Enumerable.Range(0, 3001);
        string[] input = work.Input(
            nodes.SelectMany(k => new[] { $"{k},{(k + 1) % 3001},1", $"{k},{((37 * k) + 11) % 3001},1" }),
            nodes.Select(k => $"{k},{"AB"[k % 2]}")
        );
        string[] flags =
        [
            "--solver",
            "lanes-direct,lanes-iterative",
            "--max-memory",
            "3M",
            "--threads",
            "1",
            "--permutations",
            "16",
        ];

        var solvers = ByName(Cli.Run(["bench", .. input, .. flags, "--json"]));

        Assert.Equal("refused", solvers["lanes-direct"].GetProperty("status").GetString());
        Assert.Contains(
            "--max-memory",
            solvers["lanes-direct"].GetProperty("reason").GetString(),
            StringComparison.Ordinal
        );
        JsonElement measured = solvers["lanes-iterative"];
        Assert.Equal(16, measured.GetProperty("permutations").GetInt32());
        Assert.Equal(["lanes-iterative"], measured.Strings("used"));
        Assert.InRange(measured.GetProperty("error_bound").GetDouble(), double.Epsilon, 1e-8);
        Assert.All(["setup_seconds", "seconds_per_permutation"], key =>
            Assert.True(measured.GetProperty(key).GetDouble() > 0)
        );
    }

    [Fact]
    public void A_solver_past_its_time_limit_is_stopped()
    {
        string table = Cli.Run([
                "bench",
                .. Workspace.Karate,
                "--time-limit",
                "0.001",
                "--mkl-path",
                work.PathOf("no-mkl"),
            ])
            .Succeeded()
            .Out;

        Assert.Matches(@"csparse +timed-out", table);
        Assert.Matches(@"pardiso +unavailable", table);
    }

    [Fact]
    public void More_permutations_than_the_limit_allows_give_a_figure_with_its_count()
    {
        string[] flags = ["--solver", "csparse", "--permutations", "1000000000", "--time-limit", "6", "--json"];

        JsonElement measured = ByName(Cli.Run(["bench", .. Workspace.Karate, .. flags]))["csparse"];

        Assert.Equal("ok", measured.GetProperty("status").GetString());
        Assert.True(measured.GetProperty("cut_short").GetBoolean());
        Assert.InRange(measured.GetProperty("permutations").GetInt32(), 1, 999_999_999);
    }

    [Fact]
    public void Naming_a_missing_solver_is_an_error() =>
        Cli.Run(["bench", .. Workspace.Karate, "--solver", "pardiso", "--mkl-path", work.PathOf("no-mkl")])
            .Refused("pardiso");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_worker_gets_the_very_same_problem(bool counts)
    {
        Graph graph = Graph.FromWeightedEdges(
            [(0, 1, 2), (1, 2, 0.5), (2, 0, 1), (1, 1, 3)],
            new() { Directed = counts }
        );
        Membership classes = counts
            ? ClassCounts.FromRows([1, 2, 0, 0, 3, 1], ["x", "y"])
            : NodeClasses.FromNames(["y", null, "x"]);
        var job = new BenchJob(
            Network.Prepare(graph, classes),
            new()
            {
                Seed = 9,
                Threads = 1,
                MaxMemory = 1 << 30,
                Permutations = 20,
            },
            LimitSeconds: 7.5
        );
        using var pipe = new MemoryStream();

        job.Write(new BinaryWriter(pipe));
        pipe.Position = 0;
        BenchJob received = BenchJob.Read(new BinaryReader(pipe));

        Assert.Equal(job.Options, received.Options);
        Assert.Equal(
            PassageTimes.Sample(job.Network, job.Options, new()).InputFingerprint,
            PassageTimes.Sample(received.Network, job.Options, new()).InputFingerprint
        );
    }

    private static Dictionary<string, JsonElement> ByName(Outcome outcome) =>
        outcome
            .Json.GetProperty("solvers")
            .EnumerateArray()
            .ToDictionary(solver => solver.GetProperty("name").GetString()!);
}
