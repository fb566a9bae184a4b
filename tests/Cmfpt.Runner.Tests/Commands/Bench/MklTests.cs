namespace Cmfpt.Runner.Tests;

/// <summary>The command in a process of its own, with the test double in the place of MKL.</summary>
public sealed class MklTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [SkippableFact]
    public void An_incomplete_MKL_is_listed_and_refused_by_its_missing_file()
    {
        string root = MklCopy.OfDouble(folder.Root, "mkl_core");

        Assert.Contains("lacks libmkl_core.so.3", Detail(("MKLROOT", root)), StringComparison.Ordinal);
        Cli.RunProcess(["run", .. Workspace.Karate, "--solver", "pardiso", "--mkl-path", root])
            .Refused("libmkl_core.so.3");
    }

    [SkippableTheory]
    [InlineData("", "sequential")]
    [InlineData("INTEL", "Intel")]
    [InlineData("TBB", "TBB")]
    public void The_command_takes_the_sequential_layer_unless_one_is_set(string set, string layer) =>
        Assert.Contains(
            $"on the {layer} layer",
            Detail(("MKLROOT", MklCopy.OfDouble(folder.Root)), ("MKL_THREADING_LAYER", set)),
            StringComparison.Ordinal
        );

    [SkippableTheory]
    [InlineData("VIRTUAL_ENV")]
    [InlineData("CMFPT_PYTHON_PREFIXES")]
    [InlineData("CONDA_PREFIX")]
    public void An_environments_MKL_solves_without_OpenMP(string variable)
    {
        var result = Cli.RunProcess(
            ["run", .. Workspace.Karate, "--solver", "pardiso", "--permutations", "20", "--json"],
            "",
            (variable, MklCopy.OfDouble(folder.Root, "iomp5"))
        ).Json;

        Assert.Equal(["pardiso"], result.Strings("solvers"));
        Assert.True(result.GetProperty("certified").GetBoolean());
    }

    [SkippableFact]
    public void One_on_the_systems_library_path_is_checked_too()
    {
        string lib = Path.Combine(MklCopy.OfDouble(folder.Root, "mkl_core"), "lib");

        Assert.Contains(
            $"{lib}/libmkl_rt.so.3 is incomplete",
            Detail(("MKLROOT", ""), ("LD_LIBRARY_PATH", lib)),
            StringComparison.Ordinal
        );
    }

    public void Dispose() => folder.Dispose();

    private static string Detail(params (string, string)[] environment) =>
        Cli.RunProcess(["solvers", "--json"], "", environment)
            .Json.GetProperty("solvers")
            .EnumerateArray()
            .Single(solver => solver.GetProperty("name").GetString() == "pardiso")
            .GetProperty("detail")
            .GetString()!;
}
