using System.Runtime.CompilerServices;
using Cmfpt.Solvers.Factorisers;
using static Cmfpt.Solvers.Tests.Factorisers.TestSystems;

namespace Cmfpt.Solvers.Tests.Factorisers;

/// <summary>What a back end that holds native memory must do besides.</summary>
public abstract class NativeFactoriserContract(SolverKind kind) : FactoriserContract(kind)
{
    [SkippableFact]
    public void Disposal_frees_the_handle()
    {
        int before = LiveAfterCollection();
        using (IFactoriser factoriser = Create(Matrix(false, (0, 1, 1)), out _))
        {
            Assert.True(factoriser.Factorise([false, true]));
            Assert.Equal(before + 1, CountedHandle.Live);
        }

        Assert.Equal(before, CountedHandle.Live);
    }

    [SkippableFact]
    public void The_finaliser_frees_a_forgotten_handle()
    {
        int before = LiveAfterCollection();
        Assert.Equal(before + 1, FactoriseAndForget());
        Assert.Equal(before, LiveAfterCollection());
    }

    private static int LiveAfterCollection()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        return CountedHandle.Live;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int FactoriseAndForget()
    {
        IFactoriser factoriser = Create(Matrix(false, (0, 1, 1)), out _);
        Assert.True(factoriser.Factorise([false, true]));
        int live = CountedHandle.Live;
        GC.KeepAlive(factoriser);
        return live;
    }
}
