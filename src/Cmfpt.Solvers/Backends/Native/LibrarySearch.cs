using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>Finds an optional native library. A place that the user names is the only one tried.</summary>
/// <param name="FileNames">The names that the library goes by on this system, best first.</param>
/// <param name="Subfolders">Where it may lie within a folder, best first.</param>
/// <param name="Remedy">Whole sentences on how to get it.</param>
internal sealed record LibrarySearch(string[] FileNames, string[] Subfolders, string Remedy)
{
    /// <summary>This system's file name for a library that CMake built.</summary>
    public static string FileNameOf(string stem) =>
        OperatingSystem.IsWindows() ? $"{stem}.dll"
        : OperatingSystem.IsMacOS() ? $"lib{stem}.dylib"
        : $"lib{stem}.so";

    /// <summary>Loads the file that the user named, or the library within the folder that they named.</summary>
    /// <param name="path">The file or folder.</param>
    /// <param name="setting">What the user knows this path as.</param>
    /// <exception cref="SolverUnavailableException">It is not there, or does not load.</exception>
    public LoadedLibrary LoadGiven(string path, string setting)
    {
        string? file =
            File.Exists(path) ? path
            : Directory.Exists(path) ? FindIn(path)
            : null;
        string fault = Directory.Exists(path) ? $"holds no {Names}" : "does not exist";
        return Load(file ?? throw new SolverUnavailableException($"{setting} is \"{path}\", which {fault}. {Remedy}"));
    }

    /// <summary>Loads the library from a usual folder, the system's search path, or else some further folders.</summary>
    /// <exception cref="SolverUnavailableException">It is in none, or does not load.</exception>
    public LoadedLibrary LoadUsual(string folder, params string[] further)
    {
        if (FindIn(folder) is { } file)
        {
            return Load(file);
        }

        foreach (string name in FileNames)
        {
            if (NativeLibrary.TryLoad(name, out nint handle))
            {
                return new(name, handle);
            }
        }

        return Load(
            further.Select(FindIn).OfType<string>().FirstOrDefault()
                ?? throw new SolverUnavailableException(
                    $"There is no {Names} in {string.Join(", ", [folder, .. further])} or on the system's library "
                        + $"path. {Remedy}"
                )
        );
    }

    private string Names => FileNames.Length == 1 ? FileNames[0] : $"{FileNames[^1]} (of any version)";

    private string? FindIn(string folder) =>
        Subfolders
            .SelectMany(subfolder => FileNames.Select(name => Path.Combine(folder, subfolder, name)))
            .FirstOrDefault(File.Exists);

    private LoadedLibrary Load(string file)
    {
        file = Path.GetFullPath(file);
        try
        {
            return new(file, NativeLibrary.Load(file));
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            // The last line is the loader's own reason, such as the name of a missing dependency.
            string reason = error.Message.Trim().Split('\n')[^1].TrimEnd('.');
            throw new SolverUnavailableException($"{file} does not load ({reason}). {Remedy}", error);
        }
    }
}
