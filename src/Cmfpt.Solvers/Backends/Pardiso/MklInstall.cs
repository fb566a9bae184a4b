using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Cmfpt.Solvers;

/// <summary>
/// The libraries that mkl_rt loads at its first call. It ends the process if one is missing, so they are sought first.
/// </summary>
internal sealed class MklInstall
{
    private const string Dispatcher = "mkl_rt";
    private const string Sequential = "mkl_sequential";

    private readonly string path;

    /// <summary>The ends of its files' names after the stem, the likeliest first.</summary>
    private readonly string[] endings;

    private MklInstall(string path)
    {
        this.path = path;
        string real = (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.Name : null) ?? path;
        endings = [.. new[] { real, path }.Where(IsDispatcher).Select(name => name.Split(Dispatcher)[^1]).Distinct()];
        endings = endings is [var only] && !only.Any(char.IsAsciiDigit) ? [only, .. VersionedEndings] : endings;
    }

    /// <summary>What follows the stem in the names of each version's files, the newest first.</summary>
    public static string[] Endings => [.. VersionedEndings, Ending("")];

    private static string[] VersionedEndings => [Ending(".3"), Ending(".2"), Ending(".1")];

    /// <summary>The processor's own kernels, or else the general ones.</summary>
    private static string[] KernelStems =>
        Avx512F.IsSupported ? ["mkl_def", "mkl_avx512", "mkl_avx10"]
        : Avx2.IsSupported ? ["mkl_def", "mkl_avx2"]
        : ["mkl_def", "mkl_mc3"];

    private static string IntelOpenMP => OperatingSystem.IsWindows() ? "libiomp5md.dll" : FileName("iomp5", Ending(""));

    private static string[] Tbb =>
        OperatingSystem.IsWindows()
            ? ["tbb12.dll", "tbb.dll"]
            : [FileName("tbb", Ending(".12")), FileName("tbb", Ending(".2"))];

    /// <summary>Null for a library of another name, as from Intel's builder, which is whole in itself.</summary>
    public static MklInstall? Of(LoadedLibrary library) =>
        IsDispatcher(library.Location) ? new(library.FindFile()) : null;

    public static string FileName(string stem, string ending) =>
        (OperatingSystem.IsWindows() ? "" : "lib") + stem + ending;

    /// <summary>Whether MKL must be set to its sequential layer before its first call.</summary>
    /// <exception cref="SolverUnavailableException">It lacks a library that it needs in any case.</exception>
    public bool Check(MklSettings settings)
    {
        Require(Lacking("mkl_core"), "");
        Require(OperatingSystem.IsWindows() ? null : Lacking(InterfaceOf(settings.InterfaceLayer)), "");
        Require(Array.Exists(KernelStems, stem => Lacking(stem) is null) ? null : Lacking(KernelStems[0]), "");
        if (!string.IsNullOrEmpty(settings.ThreadingLayer))
        {
            string reason = $" for {MklSettings.ThreadingVariable}={settings.ThreadingLayer}";
            Require(HasChosenLayer() ? null : LackingFor(settings.ThreadingLayer), reason);
            return false;
        }

        if (settings.PrefersSequential && Lacking(Sequential) is null)
        {
            return true;
        }

        // Left alone, MKL takes Intel's OpenMP, or GNU's in a process that already has it.
        bool hasGnu = NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "GOMP_barrier", out _);
        string? lacking = LackingFor(hasGnu ? "GNU" : "INTEL");
        if (lacking is null || HasChosenLayer())
        {
            return false;
        }

        Require(Lacking(Sequential) is { } other ? $"{other} and {lacking}" : null, "");
        return true;
    }

    private static bool IsDispatcher(string file) =>
        Path.GetFileName(file).StartsWith(FileName(Dispatcher, "."), StringComparison.Ordinal);

    private static string Ending(string version) =>
        OperatingSystem.IsWindows() ? $"{version}.dll"
        : OperatingSystem.IsMacOS() ? $"{version}.dylib"
        : $".so{version}";

    private static string InterfaceOf(string? layer) =>
        (Says(layer, "GNU") ? "mkl_gf" : "mkl_intel") + (Says(layer, "ILP64") ? "_ilp64" : "_lp64");

    private static bool Says(string? setting, string word) =>
        setting?.Contains(word, StringComparison.OrdinalIgnoreCase) == true;

    private string? LackingFor(string layer) =>
        Says(layer, "SEQUENTIAL") ? Lacking(Sequential)
        : Says(layer, "GNU") ? Lacking("mkl_gnu_thread") ?? LoadRuntime("libgomp.so.1")
        : Says(layer, "TBB") ? Lacking("mkl_tbb_thread") ?? LoadRuntime(Tbb)
        : Lacking("mkl_intel_thread") ?? LackingFile(IntelOpenMP);

    private string? Lacking(string stem) => LackingFile(Array.ConvertAll(endings, ending => FileName(stem, ending)));

    /// <summary>The first name, if no file of these is beside mkl_rt or on the system's library path.</summary>
    private string? LackingFile(params string[] names) =>
        Array.Exists(names, name => CanOpen(Beside(name))) || Array.Exists(names, IsOnLibraryPath) ? null : names[0];

    /// <summary>
    /// Loads the first of these for good, or gives its name. Only Intel's own layer finds its runtime beside itself;
    /// another asks the system by name, and so gets that copy only if it is loaded already.
    /// </summary>
    private string? LoadRuntime(params string[] names) =>
        names.Any(name => NativeLibrary.TryLoad(Beside(name), out _) || NativeLibrary.TryLoad(name, out _))
            ? null
            : names[0];

    private string Beside(string name) => Path.Combine(Path.GetDirectoryName(path)!, name);

    /// <summary>Unloads it again, or it would pass for a layer that the host has chosen.</summary>
    private static bool IsOnLibraryPath(string name)
    {
        bool loads = NativeLibrary.TryLoad(name, out nint handle);
        NativeLibrary.Free(handle);
        return loads;
    }

    /// <summary>A link that leads nowhere exists, but does not open.</summary>
    private static bool CanOpen(string file)
    {
        try
        {
            File.OpenHandle(file, share: FileShare.ReadWrite | FileShare.Delete).Dispose();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>Whether the host has used this MKL already, which settles its threading layer.</summary>
    private bool HasChosenLayer()
    {
        using var self = Process.GetCurrentProcess();
        return self
            .Modules.Cast<ProcessModule>()
            .Select(module => module.ModuleName)
            .Any(name =>
                Says(name, "mkl_") && (Says(name, Sequential) || Says(name, "_thread")) && endings.Any(name.EndsWith)
            );
    }

    private void Require(string? lacking, string reason)
    {
        if (lacking is not null)
        {
            throw new SolverUnavailableException(
                $"The MKL of {path} is incomplete: it lacks {lacking}{reason}. Install it again, as with pip install "
                    + "mkl, or put the missing file beside it or on the system's library path."
            );
        }
    }
}
