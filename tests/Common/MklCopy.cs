namespace Cmfpt.Tests;

/// <summary>An MKL in a folder of its own, laid out as pip installs it, that lacks some files.</summary>
internal static class MklCopy
{
    private static readonly string[] Parts =
    [
        .. "core sequential intel_thread gnu_thread tbb_thread intel_lp64 intel_ilp64 def"
            .Split(' ')
            .Select(stem => $"libmkl_{stem}.so.3"),
        "libiomp5.so",
    ];

    /// <summary>The test double as mkl_rt, beside empty files. Each copy is a library of its own once loaded.</summary>
    public static string OfDouble(string folder, params string[] lacking)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The double models MKL's files on Linux only.");
        string source = Path.Combine(Folders.Repository, "artifacts", "native", "libcmfpt_pardiso_double.so");
        Skip.IfNot(
            File.Exists(source) || Environment.GetEnvironmentVariable("CMFPT_REQUIRE_NATIVE") == "1",
            "Build the double with: cmake -P native/build.cmake"
        );
        string lib = Directory.CreateDirectory(Path.Combine(folder, "lib")).FullName;
        File.Copy(source, Path.Combine(lib, "libmkl_rt.so.3"));

        // This one is really loaded, and any library will do.
        File.Copy(source, Path.Combine(lib, "libtbb.so.12"));
        foreach (string part in Parts.Where(part => IsKept(part, lacking)))
        {
            File.WriteAllBytes(Path.Combine(lib, part), []);
        }

        return folder;
    }

    /// <summary>Links to the files beside a real mkl_rt.</summary>
    public static string Of(string dispatcher, string folder, params string[] lacking)
    {
        string lib = Directory.CreateDirectory(Path.Combine(folder, "lib")).FullName;
        foreach (FileInfo file in new FileInfo(dispatcher).Directory!.GetFiles("lib*.so*"))
        {
            if (IsKept(file.Name, lacking))
            {
                File.CreateSymbolicLink(Path.Combine(lib, file.Name), file.FullName);
            }
        }

        return folder;
    }

    private static bool IsKept(string name, string[] lacking) =>
        !lacking.Any(stem => name.StartsWith($"lib{stem}.", StringComparison.Ordinal));
}
