using Cmfpt.Solvers.Lanes;
using Cmfpt.Solvers.Linear;
using Cmfpt.Solvers.Methods;

namespace Cmfpt.Solvers.Sampling;

/// <summary>One thread's buffers and solvers, reused for every block that it solves.</summary>
internal sealed class Worker(
    BlockSolver solver,
    Labellings labellings,
    LabelBlock labels,
    ITimeSource observed,
    ITimeSource shuffled
) : IDisposable
{
    private (Series Series, int First, int Count)? filled;

    public BlockSolver Solver => solver;

    public short[] Targets { get; } = new short[Block.Lanes];

    public double[] Scratch { get; } = new double[(labels.Classes + 1) * Block.Lanes];

    public ITimeSource SourceOf(Series series) => series == Series.Observed ? observed : shuffled;

    public LabelBlock Labels(Series series, int first, int count)
    {
        if (filled != (series, first, count))
        {
            labellings.Fill(labels, series, first, count);
            filled = (series, first, count);
        }

        return labels;
    }

    public void Dispose() => solver.Dispose();
}
