using System.Runtime.InteropServices;
using static Cmfpt.Solvers.Tests.TestSystems;

namespace Cmfpt.Solvers.Tests;

[Collection(NativeBuild.Alone)]
public sealed class SuiteSparseFactoriserTests() : NativeFactoriserContract(SolverKind.SuiteSparse)
{
    [SkippableFact]
    public void Heavy_fill_gets_a_cheaper_order_and_light_fill_keeps_its_own()
    {
        RequireLibrary();
        var library = SuiteSparseLibrary.Load();
        const int Side = 16;
        int[] steps = [1, Side, Side * Side];
        WalkMatrix cube = Matrix(
            false,
            [
                .. from node in Identity(Side * Side * Side)
                from step in steps
                where node / step % Side < Side - 1
                select (node, node + step, 1.0),
            ]
        );
        WalkMatrix ring = Matrix(RingWithChords(500, 5, false, new Random(1)));
        int[] cubeOrder = new Elimination(cube, default).Order,
            ringOrder = new Elimination(ring, default).Order;

        int[] improved = Dissection.Improve(cube.Weights, cubeOrder, library);

        Assert.Equal(Identity(cube.Size), improved.Order());
        Assert.True(
            FactorSize.Of(cube.Weights, improved).Operations < FactorSize.Of(cube.Weights, cubeOrder).Operations
        );
        Assert.Equal(improved, Dissection.Improve(cube.Weights, cubeOrder, library));
        Assert.Same(ringOrder, Dissection.Improve(ring.Weights, ringOrder, library));
    }

    [SkippableFact]
    public void Supernodal_factors_are_right_and_repeat_exactly()
    {
        // On a complete graph this large, CHOLMOD turns to the BLAS. From outside m targets, T = (n − 1) / m.
        using IFactoriser factoriser = Create(Complete(400), out WalkMatrix matrix);
        var random = new Random(7);
        bool[][] systems = Array.ConvertAll([4, 20, 4, 100], targets => Fix(400, targets, random));

        double[][] times = Array.ConvertAll(systems, isFixed => factoriser.FactoriseAndSolve(isFixed, matrix.Strength));

        Assert.All(systems.Zip(times), pair => Near.Equal(399.0 / pair.First.Count(true), pair.Second.Max()));
        Assert.Equal(times[2], factoriser.FactoriseAndSolve(systems[2], matrix.Strength));
    }

    [SkippableFact]
    public void Leaves_the_BLAS_on_one_thread_and_starts_no_OpenMP_team()
    {
        RequireLibrary();
        Skip.IfNot(OperatingSystem.IsLinux(), "Threads are counted through /proc.");
        using IFactoriser factoriser = Create(Complete(400), out WalkMatrix matrix);
        int namesakes = 0;

        // A native thread inherits the name of the thread that starts it, and a team lives as long as that thread.
        var worker = new Thread(() =>
        {
            factoriser.Factorise(Fix(400, 4, new Random(1)));
            namesakes = Directory.GetDirectories("/proc/self/task").Count(task => NameOf(task) == "blas-caller");
        });
        worker.Name = "blas-caller";
        worker.Start();
        worker.Join();

        Assert.Equal(1, namesakes);
        nint getThreads = SuiteSparseLibrary
            .Search.LoadGiven(NativeBuild.RequireShim(), "")
            .Optional("openblas_get_num_threads");
        Skip.If(getThreads == 0, "The BLAS is not OpenBLAS.");
        Assert.Equal(1, Marshal.GetDelegateForFunctionPointer<GetThreads>(getThreads)());
    }

    [SkippableFact]
    public void Is_listed_with_its_version()
    {
        RequireLibrary();
        Availability found = FactoriserCatalogue.Probe(SolverKind.SuiteSparse, null);

        Assert.True(found.IsAvailable);
        Assert.Matches(@"^SuiteSparse \d+\.\d+, through .*cmfpt_suitesparse", found.Detail);
    }

    protected override string? RequireLibrary()
    {
        NativeBuild.RequireShim();
        return null;
    }

    private delegate int GetThreads();

    private static WalkMatrix Complete(int size) =>
        Matrix(false, [.. Identity(size).SelectMany(node => Identity(node).Select(other => (node, other, 1.0)))]);

    private static string NameOf(string task)
    {
        try
        {
            return File.ReadAllText(Path.Combine(task, "comm")).Trim();
        }
        catch (IOException)
        {
            return "a thread that has just ended";
        }
    }
}
