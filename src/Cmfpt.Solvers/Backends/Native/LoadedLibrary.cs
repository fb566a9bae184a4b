using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>A native library. It stays loaded, since BLAS and OpenMP runtimes do not survive being unloaded.</summary>
/// <param name="Location">Its path, or its bare name if the system found it.</param>
/// <param name="Handle">What the system's loader returned.</param>
internal sealed record LoadedLibrary(string Location, nint Handle)
{
    /// <summary>
    /// The address of a function, or zero. Outside Windows, the libraries that it needs are searched too.
    /// </summary>
    public nint Optional(string name) => NativeLibrary.TryGetExport(Handle, name, out nint address) ? address : 0;

    /// <summary>Its path, also where the system found it.</summary>
    public string FindFile()
    {
        if (Path.IsPathRooted(Location))
        {
            return Location;
        }

        // A module may be listed under the versioned name that a link led to.
        using var self = Process.GetCurrentProcess();
        var modules = self.Modules.Cast<ProcessModule>().Select(module => module.FileName);
        return modules.FirstOrDefault(file => Path.GetFileName(file).StartsWith(Location, StringComparison.Ordinal))
            ?? Path.GetFullPath(Location);
    }

    /// <exception cref="SolverUnavailableException">The library has no such function.</exception>
    public nint Required(string name) =>
        Optional(name) is not 0 and nint address
            ? address
            : throw new SolverUnavailableException($"{Location} is the wrong library: it has no function {name}.");
}
