namespace Cmfpt.Solvers;

/// <summary>
/// The exact null of a class of one or two nodes, from the time H_ia to each single labelled node a. With
/// K = H_ab + H_ba, the time to {a, b} is (H_ia H_ab + H_ib H_ba − H_ab H_ba) / K, and that back from a is R_a H_ab / K.
/// Both hold with a horizon too, if K loses H_ab H_ba / horizon.
/// </summary>
internal sealed class SingleTargets
{
    private const int MostNodes = 4096;

    private readonly double horizon;
    private readonly int[] rows;
    private readonly double[] totals,
        returns;
    private readonly double[][]? toNode;

    private SingleTargets(WalkMatrix matrix, Membership classes, bool hasPairs)
    {
        rows = [.. Enumerable.Range(0, matrix.Size).Where(row => classes.ClassOf(matrix.Order[row]) >= 0)];
        (totals, returns) = (new double[rows.Length], new double[rows.Length]);
        horizon = matrix.Horizon;
        toNode = hasPairs ? new double[rows.Length][] : null;
    }

    public int Blocks => Block.Count(rows.Length);

    /// <summary>Null unless there is such a class, and these solves would cost no more than the shuffles may.</summary>
    public static SingleTargets? For(SolvePlan plan, Design design)
    {
        double[] sizes = design.Classes.Sizes();
        bool applies = design is { IsRealised: false, IsNullExact: false, PoolsSources: true } && plan.IsFinite;
        return
            applies
            && sizes.Min() <= 2
            && plan.Matrix.Size <= MostNodes
            && sizes.Sum() <= (double)design.Permutations * sizes.Length
            ? new(plan.Matrix, design.Classes, sizes.Contains(2))
            : null;
    }

    /// <summary>Solves for one block of the nodes. Different blocks may run at once.</summary>
    public SolveRecord Solve(int block, BlockSolver solver, SolverRoute route)
    {
        int first = block * Block.Lanes,
            count = Math.Min(Block.Lanes, rows.Length - first);
        Array.Clear(solver.Vectors.IsFixed);
        for (int lane = 0; lane < count; lane++)
        {
            solver.Vectors.IsFixed[rows[first + lane]] = (ushort)(1 << lane);
        }

        SolveRecord record = solver.Solve(route, Block.Range(0, count), Refinement.ObservedTolerance);
        ReadOnlySpan<double> times = solver.Vectors.Times;
        for (int lane = 0, target = first; lane < count; lane++, target++)
        {
            double[] column = new double[rows.Length];
            for (int k = 0; k < rows.Length; k++)
            {
                column[k] = times[(rows[k] * Block.Lanes) + lane];
            }

            (returns[target], column[target]) = (column[target], 0);
            totals[target] = CompensatedSum.Of(column);
            toNode?[target] = column;
        }

        return record;
    }

    /// <param name="bound">The relative error of the solves.</param>
    public IEnumerable<ExactNull> Nulls(double bound)
    {
        int count = rows.Length;
        yield return Summary(1, Moments.Of([.. totals.Select(total => total / (count - 1))]), Moments.Of(returns));

        var (hitting, returning, cancelled) = (default(Moments), default(Moments), 0.0);
        double[] hits = new double[count],
            backs = new double[count];
        for (int a = 1; a < count && toNode is not null; a++)
        {
            for (int b = 0; b < a; b++)
            {
                double commute = toNode[b][a] + (toNode[a][b] * (1 - (toNode[b][a] / horizon))),
                    there = toNode[b][a] / commute,
                    back = toNode[a][b] / commute,
                    lost = count * there * toNode[a][b];
                hits[b] = ((totals[a] * there) + (totals[b] * back) - lost) / (count - 2);
                backs[b] = ((returns[a] * there) + (returns[b] * back)) / 2;
                cancelled += lost / (count - 2);
            }

            hitting += Moments.Of(hits.AsSpan(0, a));
            returning += Moments.Of(backs.AsSpan(0, a));
        }

        // The formula subtracts, so it is used only where that leaves the solves' error small.
        if (toNode is not null && 6 * bound * cancelled <= Refinement.SampledTolerance * hitting.Count * hitting.Mean)
        {
            yield return Summary(2, hitting, returning);
        }
    }

    private static ExactNull Summary(int nodes, Moments hitting, Moments returning) =>
        new(
            nodes,
            hitting.Mean,
            Math.Sqrt(hitting.Squares / hitting.Count),
            returning.Mean,
            Math.Sqrt(returning.Squares / returning.Count)
        );
}
