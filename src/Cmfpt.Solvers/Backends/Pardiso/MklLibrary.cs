using System.Text;

namespace Cmfpt.Solvers;

/// <summary>Intel MKL's single dynamic library, mkl_rt.</summary>
internal sealed unsafe class MklLibrary(LoadedLibrary library)
{
    private const int SequentialLayer = 1;

    /// <summary>The libraries that have been checked. Each stays loaded, and its layer cannot change again.</summary>
    private static readonly HashSet<nint> Prepared = [];

    // These are the C entry points. The lower-case support functions are Fortran's, and take pointers.
    private readonly nint setLocalThreads = library.Required("MKL_Set_Num_Threads_Local");
    private readonly nint getVersion = library.Required("MKL_Get_Version_String");

    public static LibrarySearch Search { get; } =
        new(
            Array.ConvertAll(MklInstall.Endings, ending => MklInstall.FileName("mkl_rt", ending)),
            OperatingSystem.IsWindows() ? ["", "bin", @"redist\intel64", @"Library\bin"] : ["", "lib", "lib/intel64"],
            "Run pip install mkl in an active environment. Or install Intel oneMKL, then set "
                + $"{MklSettings.RootVariable} to its folder or give the path of mkl_rt (AnalysisOptions.MklPath)."
        );

    public string Description
    {
        get
        {
            const int Length = 256;
            byte* text = stackalloc byte[Length];
            ((delegate* unmanaged[Cdecl]<byte*, int, void>)getVersion)(text, Length);
            return $"{Encoding.ASCII.GetString(text, Length).Split('\0')[0].Trim()}, in {library.Location}";
        }
    }

    /// <summary>pardiso_64, whose integers are 64 bits wide whichever interface layer MKL is set to.</summary>
    public nint Pardiso { get; } = library.Required("pardiso_64");

    private static string UsualRoot =>
        OperatingSystem.IsWindows()
            ? Path.Combine(
                Environment.GetFolderPath(Environment.SpecialFolder.ProgramFilesX86),
                @"Intel\oneAPI\mkl\latest"
            )
            : "/opt/intel/oneapi/mkl/latest";

    /// <exception cref="SolverUnavailableException">MKL is missing or incomplete, or does not load.</exception>
    public static MklLibrary Load(string? path) => Load(path, MklSettings.Current);

    /// <inheritdoc cref="Load(string)"/>
    public static MklLibrary Load(string? path, MklSettings settings)
    {
        LoadedLibrary found =
            path is not null ? Search.LoadGiven(path, "The MKL path")
            : settings.Root is { } root ? Search.LoadGiven(root, MklSettings.RootVariable)
            : Search.LoadUsual(UsualRoot, settings.Environments);
        var loaded = new MklLibrary(found);
        lock (Prepared)
        {
            if (!Prepared.Contains(found.Handle) && MklInstall.Of(found)?.Check(settings) == true)
            {
                ((delegate* unmanaged[Cdecl]<int, int>)found.Required("MKL_Set_Threading_Layer"))(SequentialLayer);
            }

            Prepared.Add(found.Handle);
        }

        return loaded;
    }

    /// <summary>
    /// Sets MKL's thread count for the calling thread, and returns the one before. Zero is MKL's default.
    /// </summary>
    public int ExchangeLocalThreads(int count) => ((delegate* unmanaged[Cdecl]<int, int>)setLocalThreads)(count);
}
