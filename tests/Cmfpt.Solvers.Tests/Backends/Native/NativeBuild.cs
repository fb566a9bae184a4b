using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers.Tests;

/// <summary>
/// The libraries that native/ builds. Tests that use them run alone, since they read counts of the whole process.
/// </summary>
[CollectionDefinition(Alone, DisableParallelization = true)]
public sealed class NativeBuild
{
    public const string Alone = "Native libraries";

    public static string RequireShim() =>
        Require(Environment.GetEnvironmentVariable(SuiteSparseLibrary.PathVariable) ?? PathOf("cmfpt_suitesparse"));

    public static string RequireDouble() => Require(PathOf("cmfpt_pardiso_double"));

    [ModuleInitializer]
    internal static void OfferShimToEveryTest()
    {
        string shim = PathOf("cmfpt_suitesparse");
        if (string.IsNullOrEmpty(Environment.GetEnvironmentVariable(SuiteSparseLibrary.PathVariable)))
        {
            Environment.SetEnvironmentVariable(SuiteSparseLibrary.PathVariable, File.Exists(shim) ? shim : null);
        }
    }

    private static string PathOf(string stem) =>
        Path.Combine(Folders.Repository, "artifacts", "native", LibrarySearch.FileNameOf(stem));

    private static string Require(string path)
    {
        string absent = $"There is no {path}. Build it with: cmake -P native/build.cmake";
        Assert.True(Path.Exists(path) || Environment.GetEnvironmentVariable("CMFPT_REQUIRE_NATIVE") != "1", absent);
        Skip.IfNot(Path.Exists(path), absent);
        return path;
    }
}
