namespace Cmfpt.Solvers;

/// <summary>The direct solver in both precisions, which take turns in one factor's memory.</summary>
internal sealed class DirectSolvers(FactorStorage storage, ILaneSolver floats, ILaneSolver doubles) : IDisposable
{
    public ILaneSolver In(bool inFloats) => inFloats ? floats : doubles;

    public void Dispose()
    {
        floats.Dispose();
        doubles.Dispose();
        storage.Dispose();
    }
}
