namespace Cmfpt.Solvers;

/// <summary>What the process around the library says about MKL.</summary>
internal sealed record MklSettings
{
    public const string RootVariable = "MKLROOT",
        ThreadingVariable = "MKL_THREADING_LAYER";

    /// <summary>The runtime switch of a program that makes no other use of MKL, as the command does not.</summary>
    public const string SequentialSwitch = "Cmfpt.Solvers.SequentialMkl";

    /// <summary>Where the Python that started this process installs packages, as a list like PATH.</summary>
    private const string PythonVariable = "CMFPT_PYTHON_PREFIXES";

    public static MklSettings Current =>
        new()
        {
            Root = Variable(RootVariable),
            Environments =
            [
                .. Variables("VIRTUAL_ENV"),
                .. Variables(PythonVariable).SelectMany(folders => folders.Split(Path.PathSeparator)),
                .. Variables("CONDA_PREFIX"),
            ],
            ThreadingLayer = Variable(ThreadingVariable),
            InterfaceLayer = Variable("MKL_INTERFACE_LAYER"),
            PrefersSequential = AppContext.TryGetSwitch(SequentialSwitch, out bool isSet) && isSet,
        };

    public string? Root { get; init; }

    /// <summary>The folders of Python's environments, into which pip and conda install it.</summary>
    public string[] Environments { get; init; } = [];

    public string? ThreadingLayer { get; init; }

    public string? InterfaceLayer { get; init; }

    /// <summary>Every call has one thread, so the sequential layer loses nothing and needs no OpenMP.</summary>
    public bool PrefersSequential { get; init; }

    private static string[] Variables(string name) => Variable(name) is { } value ? [value] : [];

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
