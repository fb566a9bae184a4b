using System.Text.RegularExpressions;
using Cmfpt.Solvers;

namespace Cmfpt.Runner.Tests;

/// <summary>
/// Incomplete copies of a real MKL, wherever one is found. A process loads MKL only once, so each test has its own.
/// </summary>
public sealed partial class PardisoOnMklTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [SkippableTheory]
    [InlineData("mkl_core", "")]
    [InlineData("mkl_intel_lp64", "")]
    [InlineData("mkl_def mkl_mc3 mkl_avx2 mkl_avx512 mkl_avx10", "")]
    [InlineData("iomp5", "INTEL")]
    public void A_missing_library_is_refused_by_its_name(string lacking, string layer) =>
        Run(lacking, layer).Refused($"lacks lib{lacking.Split(' ')[0]}");

    [SkippableTheory]
    [InlineData("iomp5", "")]
    [InlineData("iomp5 mkl_intel_thread mkl_gnu_thread mkl_tbb_thread mkl_intel_ilp64 mkl_gf_lp64", "")]
    [InlineData("mkl_def", "")]
    [InlineData("mkl_mc3 mkl_avx2 mkl_avx512 mkl_avx10", "")]
    [InlineData("mkl_sequential", "")]
    [InlineData("", "INTEL")]
    [InlineData("", "TBB")]
    public void What_passes_the_check_solves(string lacking, string layer) =>
        Assert.True(Run(lacking, layer).Json.GetProperty("certified").GetBoolean());

    public void Dispose() => folder.Dispose();

    [GeneratedRegex(@", in (/.*libmkl_rt\.so[.0-9]*)\. ")]
    private static partial Regex Dispatcher();

    /// <summary>The copy is found as pip's is, with nothing of the original left on any path.</summary>
    private Outcome Run(string lacking, string layer)
    {
        SolverInfo real = SolverInfo.List().Single(solver => solver.Kind == SolverKind.Pardiso);
        Match path = Dispatcher().Match(real.Detail);
        Skip.IfNot(real.IsAvailable && path.Success, real.Detail);
        return Cli.RunProcess(
            ["run", .. Workspace.Karate, "--solver", "pardiso", "--permutations", "20", "--json"],
            "",
            ("VIRTUAL_ENV", MklCopy.Of(path.Groups[1].Value, folder.Root, lacking.Split(' '))),
            ("MKLROOT", ""),
            ("LD_LIBRARY_PATH", ""),
            ("MKL_THREADING_LAYER", layer)
        );
    }
}
