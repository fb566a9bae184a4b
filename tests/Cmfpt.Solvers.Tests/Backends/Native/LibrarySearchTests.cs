namespace Cmfpt.Solvers.Tests;

[Collection(NativeBuild.Alone)]
public sealed class LibrarySearchTests
{
    private static string MklName => MklLibrary.Search.FileNames[1];

    [Fact]
    public void A_missing_library_says_where_it_was_sought_and_how_to_get_it()
    {
        using var folder = new ScratchFolder();
        var search = new LibrarySearch([LibrarySearch.FileNameOf("cmfpt_absent")], [""], "Build it.");

        AssertUnavailable(() => search.LoadUsual(folder.Root), "cmfpt_absent", folder.Root, "Build it.");
    }

    [Fact]
    public void A_wrong_path_is_an_error_that_names_its_setting()
    {
        using var folder = new ScratchFolder();
        string nowhere = folder.PathOf("nowhere");

        AssertUnavailable(
            () => SuiteSparseLibrary.Load(nowhere),
            "CMFPT_SUITESPARSE",
            "does not exist",
            "native/build.cmake"
        );
        AssertUnavailable(() => MklLibrary.Load(nowhere, new()), nowhere, "does not exist");
        AssertUnavailable(() => MklLibrary.Load("", new()), "does not exist");
        AssertUnavailable(() => MklLibrary.Load(null, new() { Root = folder.Root }), "MKLROOT", "holds no", "mkl_rt");
        AssertUnavailable(() => MklLibrary.Load(folder.Write(MklName, "text"), new()), MklName, "does not load");
    }

    [Fact]
    public void A_solver_with_a_wrong_path_is_listed_as_missing_and_refused()
    {
        using var folder = new ScratchFolder();

        Availability found = FactoriserCatalogue.Probe(SolverKind.Pardiso, folder.Root);

        Assert.False(found.IsAvailable);
        AssertUnavailable(
            () =>
                TestSystems.NewFactoriser(
                    SolverKind.Pardiso,
                    TestSystems.Matrix(false, (0, 1, 1)),
                    [0, 1],
                    folder.Root
                ),
            found.Detail
        );
    }

    [SkippableFact]
    public void The_double_is_not_taken_for_MKL_even_in_a_folder_that_is_searched()
    {
        string folder = Path.GetDirectoryName(NativeBuild.RequireDouble())!;

        AssertUnavailable(() => MklLibrary.Load(folder, new()), "holds no");
    }

    [SkippableFact]
    public void Another_library_is_refused_by_the_function_that_it_lacks()
    {
        string other = NativeBuild.RequireDouble();

        AssertUnavailable(() => SuiteSparseLibrary.Load(other), other, "cmfpt_suitesparse_interface");
    }

    private static void AssertUnavailable(Func<object> load, params string[] phrases)
    {
        string message = Assert.Throws<SolverUnavailableException>(load).Message;
        Assert.All(phrases, phrase => Assert.Contains(phrase, message, StringComparison.Ordinal));
    }
}
