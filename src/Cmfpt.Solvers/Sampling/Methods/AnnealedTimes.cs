using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The time to a class where every visit draws a node's class afresh from its shares p: (I − Π diag(1 − p_β)) u = 1.
/// It needs no realisation, so shuffles of the shares can be tested exactly. One instance serves one thread.
/// </summary>
/// <remarks>
/// With v = (1 − p_β) u this is (I − Π + diag κ) v = 1 for κ = p_β / (1 − p_β), and v = 0 where p_β = 1. So u has the
/// relative error that is certified for v. The second moments solve the same system with the load 2u − 1.
/// </remarks>
/// <param name="solver">The thread's solver.</param>
/// <param name="shares">The shares that the labels place.</param>
/// <param name="day">If those are of residents, what adds the workers.</param>
internal sealed class AnnealedTimes(BlockSolver solver, SourceShares shares, DaytimeShares? day) : ExactTimes(solver)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override BlockTimes Find(TimeRequest request)
    {
        BlockVectors vectors = Vectors;
        int lanes = Block.Range(0, request.Targets.Length - request.Targets.AsSpan().Count(LabelBlock.NoTarget));
        var (origins, targets) = (request.Labels.Origins, request.Targets);
        ReadOnlySpan<double> byDay = day is null ? [] : day.Of(shares, origins, targets);
        vectors.Absorbs = true;
        Span<double> absorption = vectors.Absorption;
        for (int row = 0, at = 0; row < vectors.Size; row++)
        {
            int isFixed = 0;
            for (int lane = 0; lane < Block.Lanes; lane++, at++)
            {
                double share =
                    !byDay.IsEmpty ? byDay[at]
                    : targets[lane] < 0 ? 0
                    : shares[origins[at], targets[lane]];
                isFixed |= share >= 1 ? 1 << lane : 0;
                absorption[at] = share >= 1 ? 0 : share / (1 - share);
            }

            vectors.IsFixed[row] = (ushort)isFixed;
        }

        SolverRoute route = request.Solver with { Kind = request.Solver.Absorbing };
        BlockTimes found = Solve(request with { Solver = route }, lanes);
        vectors.Absorbs = false;
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override SolveRecord ToSteps(SolveRecord record)
    {
        Span<double> absorption = Vectors.Absorption,
            times = Vectors.Times;
        for (int at = 0; at < times.Length; at++)
        {
            times[at] *= 1 + absorption[at];
        }

        return record with { HandedOver = 0 };
    }
}

/// <summary>The mean annealed time from each class, towards which a node counts by its share.</summary>
internal sealed class AnnealedStatistic(BlockSolver solver, SourceShares shares, DaytimeShares? day, Statistic like)
    : Statistic(new AnnealedTimes(solver, shares, day), shares.Classes, like.SourceWeights, like.HasSecondMoments)
{
    protected override void Sum(LabelBlock labels, ReadOnlySpan<double> values, Span<double> sums)
    {
        int lanes = values.IsEmpty ? Block.AllLanes : Lanes;
        if (day is null)
        {
            shares.Sum(labels, lanes, values, SourceWeights, sums);
        }
        else
        {
            shares.Sum(labels, lanes, day.AtHomes(values, SourceWeights), null, sums);
        }
    }
}
