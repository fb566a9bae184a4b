using System.Text;

namespace Cmfpt.Solvers;

/// <summary>Intel MKL's single dynamic library, mkl_rt.</summary>
internal sealed unsafe class MklLibrary(LoadedLibrary library)
{
    public const string RootVariable = "MKLROOT";

    // These are the C entry points. The lower-case support functions are Fortran's, and take pointers.
    private readonly nint setLocalThreads = library.Required("MKL_Set_Num_Threads_Local");
    private readonly nint getVersion = library.Required("MKL_Get_Version_String");

    public static LibrarySearch Search { get; } =
        new(
            Array.ConvertAll([".3", ".2", ".1", ""], FileName),
            OperatingSystem.IsWindows() ? ["", "bin", @"redist\intel64", @"Library\bin"] : ["", "lib", "lib/intel64"],
            $"Install Intel oneMKL, then set {RootVariable} to its folder or give the path of mkl_rt "
                + "(--mkl-path; AnalysisOptions.MklPath)."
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

    /// <exception cref="SolverUnavailableException">MKL is missing or does not load.</exception>
    public static MklLibrary Load(string? path) => Load(path, Environment.GetEnvironmentVariable(RootVariable));

    /// <inheritdoc cref="Load(string)"/>
    public static MklLibrary Load(string? path, string? root) =>
        new(
            path is not null ? Search.LoadGiven(path, "The MKL path")
            : !string.IsNullOrEmpty(root) ? Search.LoadGiven(root, RootVariable)
            : Search.LoadUsual(UsualRoot)
        );

    /// <summary>
    /// Sets MKL's thread count for the calling thread, and returns the one before. Zero is MKL's default.
    /// </summary>
    public int ExchangeLocalThreads(int count) => ((delegate* unmanaged[Cdecl]<int, int>)setLocalThreads)(count);

    private static string FileName(string version) =>
        OperatingSystem.IsWindows() ? $"mkl_rt{version}.dll"
        : OperatingSystem.IsMacOS() ? $"libmkl_rt{version}.dylib"
        : $"libmkl_rt.so{version}";
}
