using System.Runtime.InteropServices;

namespace Cmfpt.Solvers.Tests;

/// <summary>The double ends the process as MKL does, so a fault here stops the whole test run.</summary>
[Collection(NativeBuild.Alone)]
public sealed class MklInstallTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private delegate int SetLayer(int layer);

    [SkippableTheory]
    [InlineData("mkl_core", null, null, "libmkl_core.so.3")]
    [InlineData("mkl_def", null, null, "libmkl_def.so.3")]
    [InlineData("mkl_intel_lp64", null, null, "libmkl_intel_lp64.so.3")]
    [InlineData("mkl_intel_ilp64", null, "ILP64", "libmkl_intel_ilp64.so.3")]
    [InlineData("iomp5", "INTEL", null, "libiomp5.so for MKL_THREADING_LAYER=INTEL")]
    [InlineData("mkl_gnu_thread", "gnu", null, "libmkl_gnu_thread.so.3")]
    [InlineData("mkl_sequential", "SEQUENTIAL", null, "libmkl_sequential.so.3")]
    [InlineData("mkl_sequential iomp5", null, null, "libmkl_sequential.so.3 and libiomp5.so")]
    public void A_missing_file_is_named(string lacking, string? threading, string? integers, string words)
    {
        string root = MklCopy.OfDouble(folder.Root, lacking.Split(' '));
        var settings = new MklSettings { ThreadingLayer = threading, InterfaceLayer = integers };

        var error = Assert.Throws<SolverUnavailableException>(() => MklLibrary.Load(root, settings));
        Assert.Contains($"lacks {words}", error.Message, StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("", false, "Intel")]
    [InlineData("iomp5", false, "sequential")]
    [InlineData("mkl_intel_thread", false, "sequential")]
    [InlineData("", true, "sequential")]
    [InlineData("mkl_sequential", true, "Intel")]
    public void A_hosts_layer_changes_only_if_it_asks_or_must(string lacking, bool prefersSequential, string layer)
    {
        string root = MklCopy.OfDouble(folder.Root, lacking);

        MklLibrary library = MklLibrary.Load(root, new() { PrefersSequential = prefersSequential });
        Assert.Contains($"on the {layer} layer", library.Description, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_layer_that_the_host_has_set_stays()
    {
        string root = MklCopy.OfDouble(folder.Root);
        nint handle = NativeLibrary.Load(Path.Combine(root, "lib/libmkl_rt.so.3"));
        Marshal.GetDelegateForFunctionPointer<SetLayer>(NativeLibrary.GetExport(handle, "MKL_Set_Threading_Layer"))(3);

        Assert.Contains("on the GNU layer", MklLibrary.Load(root, new()).Description, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_link_that_leads_nowhere_is_a_missing_file_until_it_is_mended()
    {
        string root = MklCopy.OfDouble(folder.Root, "mkl_core");
        File.CreateSymbolicLink(Path.Combine(root, "lib/libmkl_core.so.3"), folder.PathOf("core"));

        Assert.False(FactoriserCatalogue.Probe(SolverKind.Pardiso, root).IsAvailable);
        folder.Write("core", "");
        Assert.True(FactoriserCatalogue.Probe(SolverKind.Pardiso, root).IsAvailable);
    }

    [SkippableFact]
    public void Environments_are_searched_in_order_after_a_path_and_MKLROOT()
    {
        string[] roots = Array.ConvertAll(
            ["venv", "conda", "root", "path"],
            name => MklCopy.OfDouble(folder.PathOf(name))
        );
        var settings = new MklSettings { Environments = [folder.Root, roots[0], roots[1]] };
        Skip.If(FactoriserCatalogue.Probe(SolverKind.Pardiso, null).IsAvailable, "A real MKL would be found first.");

        Assert.Contains(roots[0], MklLibrary.Load(null, settings).Description, StringComparison.Ordinal);
        settings = settings with { Root = roots[2] };
        Assert.Contains(roots[2], MklLibrary.Load(null, settings).Description, StringComparison.Ordinal);
        Assert.Contains(roots[3], MklLibrary.Load(roots[3], settings).Description, StringComparison.Ordinal);
    }

    public void Dispose() => folder.Dispose();
}
