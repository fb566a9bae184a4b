using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The time to a class where every visit draws a node's class afresh from its shares p: (I − Π diag(1 − p_β)) u = 1.
/// It needs no realisation, so shuffles of the shares can be tested exactly. One instance serves one thread.
/// </summary>
/// <remarks>
/// With v = (1 − p_β) u this is (I − Π + diag κ) v = 1 for κ = p_β / (1 − p_β), and v = 0 where p_β = 1. So u has the
/// relative error that is certified for v.
/// </remarks>
/// <param name="solver">The thread's solver.</param>
/// <param name="shares">From <see cref="Shares"/>.</param>
internal sealed class AnnealedTimes(BlockSolver solver, double[] shares) : ITimeSource
{
    /// <summary>Each node's shares as [node][class], and then a row of zeros for a place with none.</summary>
    public static double[] Shares(Membership classes)
    {
        int width = classes.Names.Count;
        double[] shares = new double[checked((classes.NodeCount + 1) * width)];
        for (int at = 0; at < shares.Length - width; at++)
        {
            shares[at] = classes.Share(at / width, at % width);
        }

        return shares;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BlockTimes Find(TimeRequest request)
    {
        BlockVectors vectors = solver.Vectors;
        int lanes = Block.Range(0, request.Targets.Length - request.Targets.AsSpan().Count(LabelBlock.NoTarget));
        var (origins, targets, width) = (request.Labels.Origins, request.Targets, request.Labels.Classes);
        vectors.Absorbs = true;
        Span<double> absorption = vectors.Absorption,
            times = vectors.Times;
        for (int row = 0, at = 0; row < vectors.Size; row++)
        {
            int isFixed = 0;
            for (int lane = 0; lane < Block.Lanes; lane++, at++)
            {
                double share = targets[lane] < 0 ? 0 : shares[(origins[at] * width) + targets[lane]];
                isFixed |= share >= 1 ? 1 << lane : 0;
                absorption[at] = share >= 1 ? 0 : share / (1 - share);
            }

            vectors.IsFixed[row] = (ushort)isFixed;
        }

        SolveRecord record = solver.Solve(
            request.Solver with
            {
                Kind = request.Solver.Absorbing,
            },
            lanes,
            request.Tolerance
        );
        for (int at = 0; at < times.Length; at++)
        {
            times[at] *= 1 + absorption[at];
        }

        vectors.Absorbs = false;
        return new(lanes, times, [], record with { HandedOver = 0 });
    }

    /// <summary>Σ_i w_i p_iα x_i for each lane and class α, as [lane][class].</summary>
    /// <param name="labels">Where the shares are.</param>
    /// <param name="lanes">The lanes wanted.</param>
    /// <param name="values">x as [row][lane]; empty for ones.</param>
    /// <param name="weights">w by row; null for ones.</param>
    /// <param name="sums">Receives the sums.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumBySource(
        LabelBlock labels,
        int lanes,
        ReadOnlySpan<double> values,
        double[]? weights,
        Span<double> sums
    )
    {
        int width = labels.Classes;
        sums.Clear();
        for (int row = 0; row < labels.Size; row++)
        {
            double weight = weights is null ? 1 : weights[row];
            foreach (int lane in Block.Each(weight == 0 ? 0 : lanes))
            {
                int at = (row * Block.Lanes) + lane,
                    k = 0;
                double value = values.IsEmpty ? weight : weight * values[at];
                ReadOnlySpan<double> share = shares.AsSpan(labels.Origins[at] * width, width);
                Span<double> sum = sums.Slice(lane * width, width);
                for (; double.IsFinite(value) && k <= width - Vector<double>.Count; k += Vector<double>.Count)
                {
                    (new Vector<double>(sum[k..]) + (value * new Vector<double>(share[k..]))).CopyTo(sum[k..]);
                }

                for (; k < width; k++)
                {
                    // A class that is not on a node gets nothing from it, even if its time is infinite.
                    sum[k] += share[k] > 0 ? value * share[k] : 0;
                }
            }
        }
    }
}
