namespace Cmfpt.Solvers;

/// <summary>The functions of native/suitesparse/shim.c.</summary>
internal sealed unsafe class SuiteSparseLibrary
{
    public const string PathVariable = "CMFPT_SUITESPARSE";

    private const int InterfaceVersion = 1;

    private readonly LoadedLibrary library;

    private SuiteSparseLibrary(LoadedLibrary library)
    {
        this.library = library;
        if (((delegate* unmanaged[Cdecl]<int>)Function("interface"))() != InterfaceVersion)
        {
            throw new SolverUnavailableException(
                $"{library.Location} is from another version of Cmfpt. {Search.Remedy}"
            );
        }

        Create = (delegate* unmanaged[Cdecl]<int, nint>)Function("create");
        Destroy = (delegate* unmanaged[Cdecl]<nint, void>)Function("destroy");
        Analyse = (delegate* unmanaged[Cdecl]<nint, int, int*, int*, int>)Function("analyse");
        Factorise = (delegate* unmanaged[Cdecl]<nint, double*, int>)Function("factorise");
        Solve = (delegate* unmanaged[Cdecl]<nint, double*, double*, int>)Function("solve");
        Dissect = (delegate* unmanaged[Cdecl]<int, int*, int*, int*, int>)library.Optional("cmfpt_suitesparse_dissect");
        Threads = new(library);
    }

    public static LibrarySearch Search { get; } =
        new(
            [LibrarySearch.FileNameOf("cmfpt_suitesparse")],
            [""],
            "Install CMake, a C compiler and SuiteSparse (Debian: apt install cmake make gcc libsuitesparse-dev "
                + "libopenblas-dev), then run this in Cmfpt's source folder: "
                + $"cmake \"-DINTO={Path.TrimEndingDirectorySeparator(AppContext.BaseDirectory)}\" -P "
                + "native/build.cmake "
                + $"(or set {PathVariable} to a shim that is already built)."
        );

    public delegate* unmanaged[Cdecl]<int, nint> Create { get; }

    public delegate* unmanaged[Cdecl]<nint, void> Destroy { get; }

    public delegate* unmanaged[Cdecl]<nint, int, int*, int*, int> Analyse { get; }

    public delegate* unmanaged[Cdecl]<nint, double*, int> Factorise { get; }

    public delegate* unmanaged[Cdecl]<nint, double*, double*, int> Solve { get; }

    /// <summary>Null in a shim that was built before it was added, which still serves.</summary>
    public delegate* unmanaged[Cdecl]<int, int*, int*, int*, int> Dissect { get; }

    public BlasThreads Threads { get; }

    public string Description
    {
        get
        {
            int version = ((delegate* unmanaged[Cdecl]<int>)Function("version"))();
            return Wording.Text($"SuiteSparse {version / 1000}.{version % 1000}, through {library.Location}");
        }
    }

    /// <exception cref="SolverUnavailableException">The shim is missing or does not load.</exception>
    public static SuiteSparseLibrary Load() => Load(Environment.GetEnvironmentVariable(PathVariable));

    /// <inheritdoc cref="Load()"/>
    public static SuiteSparseLibrary Load(string? path) =>
        new(
            string.IsNullOrEmpty(path)
                ? Search.LoadUsual(AppContext.BaseDirectory)
                : Search.LoadGiven(path, PathVariable)
        );

    private nint Function(string name) => library.Required("cmfpt_suitesparse_" + name);
}
