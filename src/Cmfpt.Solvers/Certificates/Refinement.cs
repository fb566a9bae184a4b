using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Corrects a solver's estimates by its own solves of the residual, until the certificate accepts them.
/// </summary>
internal sealed class Refinement(ICertificate certificate, BlockVectors vectors)
{
    public const double ObservedTolerance = 1e-10,
        SampledTolerance = 1e-8;

    // Every round must at least halve the bound, so this only ends a slow crawl.
    private const int MaxRounds = 30;

    private const double FirstBound = 1e3,
        Poor = 1e-8;

    private readonly double[] floors = new double[Block.Lanes],
        previous = new double[Block.Lanes];

    /// <summary>The certified relative error of each lane's latest estimate.</summary>
    public double[] Bounds { get; } = new double[Block.Lanes];

    /// <summary>Solves the given lanes from scratch.</summary>
    /// <returns>The lanes that missed the tolerance. Their bounds still hold.</returns>
    public int Solve(ILaneSolver solver, int lanes, double tolerance)
    {
        solver.UseThreads(vectors.Threads);
        vectors.InParts((start, end) => Block.Copy(lanes, [], vectors.Times[start..end]));
        int missed = 0;
        for (int first = 0; first < Block.Lanes; first += solver.Width)
        {
            if ((lanes & Block.Range(first, solver.Width)) is not 0 and int batch)
            {
                solver.Prepare(vectors.IsFixed, vectors.Absorption, first, batch);
                int tooLarge = InDoubles(solver, batch, tolerance);
                if (tooLarge != 0)
                {
                    InExtendedPrecision(solver, tooLarge, tolerance);
                    vectors.FreeExtended();
                }
            }
        }

        foreach (int lane in Block.Each(lanes))
        {
            missed |= Bounds[lane] <= tolerance ? 0 : 1 << lane;
        }

        return missed;
    }

    /// <returns>The lanes whose times are too large to certify in doubles.</returns>
    private int InDoubles(ILaneSolver solver, int lanes, double tolerance)
    {
        // In floats, these leave large times with a large residual at first, and correct it all the same.
        bool startsRough = solver.Kind is SolverKind.LanesDirect or SolverKind.LanesMultilevel;
        int tooLarge = 0;
        Array.Fill(previous, 1);
        for (int round = 0; round < MaxRounds && lanes != 0; round++)
        {
            ReadOnlySpan<double> right =
                round > 0 ? vectors.Residual
                : vectors.HasLoad ? vectors.Load
                : [];
            int givenUp = solver.Correct(right, lanes, previous, tolerance, vectors.Times);
            certificate.Check(vectors, lanes, Bounds, floors);
            foreach (int lane in Block.Each(lanes))
            {
                bool isOver = Bounds[lane] <= tolerance || Block.Has(givenUp, lane);
                bool isStuck = !(Bounds[lane] < (round == 0 && startsRough ? FirstBound : previous[lane] / 2));

                // Doubles do until the residual comes down to their rounding.
                bool isAtFloor = !isOver && floors[lane] > tolerance / 2 && Bounds[lane] < 16 * floors[lane];
                tooLarge |= isAtFloor ? 1 << lane : 0;
                lanes &= isOver || isStuck || isAtFloor ? ~(1 << lane) : lanes;
                previous[lane] = Bounds[lane];
            }
        }

        return tooLarge;
    }

    // The low parts start at zero, since their vector is made anew.
    private void InExtendedPrecision(ILaneSolver solver, int lanes, double tolerance)
    {
        certificate.CheckExtended(vectors, lanes, Bounds);
        int spoiled = 0;
        for (int round = 0; round < MaxRounds; round++)
        {
            foreach (int lane in Block.Each(lanes))
            {
                lanes &= Bounds[lane] > tolerance && Bounds[lane] < double.PositiveInfinity ? lanes : ~(1 << lane);
                previous[lane] = Bounds[lane];
            }

            if (lanes == 0)
            {
                break;
            }

            // Only a poor estimate can be much the worse for a correction, and a copy of a large one is costly.
            int poor = 0;
            foreach (int lane in Block.Each(lanes))
            {
                poor |= Bounds[lane] > Poor ? 1 << lane : 0;
            }

            if (poor != 0)
            {
                Block.Copy(poor, vectors.Times, vectors.Best);
            }

            int givenUp = solver.Correct(vectors.Residual, lanes, previous, tolerance, vectors.Low);
            vectors.InParts((start, end) => Renormalise(lanes, start, end));
            certificate.CheckExtended(vectors, lanes, Bounds);
            foreach (int lane in Block.Each(lanes))
            {
                // A bound of 1 or more says nothing, and is no reason to leave the solver's own estimate.
                spoiled |= Bounds[lane] < Math.Min(previous[lane], 1) ? 0 : poor & (1 << lane);
                lanes &=
                    Bounds[lane] < previous[lane] / 2 && !Block.Has(givenUp | spoiled, lane) ? lanes : ~(1 << lane);
            }
        }

        if (spoiled != 0)
        {
            Block.Copy(spoiled, vectors.Best, vectors.Times);
            Block.Copy(spoiled, [], vectors.Low);
            certificate.CheckExtended(vectors, spoiled, Bounds);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Renormalise(int lanes, int first, int end)
    {
        Span<double> highs = vectors.Times,
            lows = vectors.Low;
        for (int start = first; start < end; start += Block.Lanes)
        {
            foreach (int lane in Block.Each(lanes))
            {
                int at = start + lane;
                double high = highs[at],
                    low = lows[at],
                    sum = high + low,
                    taken = sum - high;
                (highs[at], lows[at]) = (sum, high - (sum - taken) + (low - taken));
            }
        }
    }
}
