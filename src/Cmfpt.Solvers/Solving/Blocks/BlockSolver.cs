namespace Cmfpt.Solvers;

/// <summary>
/// One worker's certified solves of a block. Lanes that a solver cannot certify move on to the next: from floats to
/// doubles to the direct solver, or to the multilevel one if no factor fits in memory.
/// </summary>
internal sealed class BlockSolver : IDisposable
{
    private readonly SharedSolvers shared;
    private readonly Refinement refinement;
    private readonly Reachability? reachability;
    private readonly SolverKind[] answeredBy = new SolverKind[Block.Lanes];
    private ILaneSolver? floats,
        doubles;

    public BlockSolver(SharedSolvers shared)
    {
        this.shared = shared;
        Vectors = new(shared.Plan.Matrix.Size);
        UseThreads();
        refinement = new(shared.Certificate, Vectors);
        reachability = shared.Plan.IsFinite ? null : new(shared.Plan.Matrix);
        Iteration = shared.Iterations.NewControl();
    }

    public BlockVectors Vectors { get; }

    /// <summary>The settings of the iteration, and the products that it took in the last solve.</summary>
    public IterationControl Iteration { get; }

    /// <summary>The certified relative error of each lane in the last solve.</summary>
    public ReadOnlySpan<double> Bounds => refinement.Bounds;

    private ILaneSolver Floats => floats ??= shared.Iterations.InFloats(Iteration);

    private ILaneSolver Doubles => doubles ??= shared.Iterations.InDoubles(Iteration);

    /// <summary>
    /// Takes the targets in <see cref="BlockVectors.IsFixed"/> and leaves in <see cref="BlockVectors.Times"/> the hitting
    /// times, with the return times on the targets.
    /// </summary>
    public SolveRecord Solve(SolverRoute route, int lanes, double tolerance)
    {
        MaskInfiniteNodes(lanes);
        Vectors.HasLoad = false;
        return SolveMasked(route, lanes, tolerance);
    }

    /// <summary>
    /// Replaces the times T of the last solve by the second moments M, which obey (I − Π) M = 2T − 1.
    /// </summary>
    public SolveRecord SolveSecondMoments(SolverRoute route, int lanes, double tolerance)
    {
        Span<double> times = Vectors.Times,
            load = Vectors.Load;
        for (int at = 0; at < times.Length; at++)
        {
            load[at] = double.IsFinite(times[at]) ? Math.Max(1, (2 * times[at]) - 1) : 1;
        }

        Vectors.HasLoad = true;
        return SolveMasked(route, lanes, tolerance);
    }

    /// <summary>Takes so many threads for the next solves, and at least its share of all.</summary>
    public void UseThreads(int threads = 1) => Vectors.Threads = Math.Max(threads, shared.Plan.ThreadsEach);

    /// <summary>Runs only the iteration, in one precision, to count its steps.</summary>
    /// <returns>The lanes that it certified.</returns>
    public int TryIteration(int lanes, double tolerance, bool inFloats)
    {
        MaskInfiniteNodes(lanes);
        Vectors.HasLoad = false;
        Iteration.Reset();
        return lanes == 0 ? 0 : lanes & ~Run(inFloats ? Floats : Doubles, lanes, tolerance);
    }

    /// <summary>
    /// Frees what only hard solves need, such as those of clustered classes. It is made again on demand.
    /// </summary>
    public void Trim()
    {
        Vectors.Trim();
        doubles?.Dispose();
        doubles = null;
    }

    public void Dispose()
    {
        Vectors.Dispose();
        floats?.Dispose();
        doubles?.Dispose();
    }

    // No finite node has an edge to an infinite one, so holding those at zero changes no finite time.
    private void MaskInfiniteNodes(int lanes)
    {
        reachability?.Find(Vectors.IsFixed, lanes, Vectors.Absorption);
        for (int node = 0; reachability is not null && node < Vectors.Size; node++)
        {
            Vectors.IsFixed[node] |= reachability.IsInfinite[node];
        }
    }

    private SolveRecord SolveMasked(SolverRoute route, int lanes, double tolerance)
    {
        SolverKind kind = route.Kind;
        Array.Fill(Iteration.Relaxation, route.Relaxation);
        Iteration.Reset();
        int handedOver = kind switch
        {
            SolverKind.LanesIterative when route.SkipsFloats => Run(Doubles, lanes, tolerance),
            SolverKind.LanesIterative => Iterate(lanes, tolerance),
            SolverKind.KeptFactor when !shared.Plan.IsFinite => lanes,
            SolverKind.LanesMultilevel => shared.Plan.Matrix.IsSymmetric ? Coarsen(lanes, tolerance) : lanes,
            SolverKind.LanesDirect => Factorise(lanes, tolerance, shared.Plan.Costs.FactorisesFloats),
            _ => shared.Factors.PoolOf(kind).Use(solver => Run(solver, lanes, tolerance), shared.Plan.Cancellation),
        };
        int missed = handedOver;
        if (missed != 0 && kind != SolverKind.LanesDirect)
        {
            missed = shared.Plan.Rescue switch
            {
                SolverKind.LanesDirect => Factorise(missed, tolerance, inFloats: false),
                SolverKind.LanesMultilevel when kind != SolverKind.LanesMultilevel => Coarsen(missed, tolerance),
                _ when kind != SolverKind.LanesIterative => Iterate(missed, tolerance),
                _ => missed,
            };
        }

        shared.Certificate.InsertReturnTimes(Vectors);
        InsertInfinities();
        SolveRecord record = default;
        foreach (int lane in Block.Each(lanes))
        {
            record += new SolveRecord(
                Bounds[lane],
                1 << (int)answeredBy[lane],
                1,
                answeredBy[lane] == kind ? 0 : 1,
                Block.Has(missed, lane) ? 1 : 0
            );
        }

        return double.IsFinite(record.ErrorBound)
            ? record
            : throw new SolverFailedException(
                "No solver found a usable estimate. The weights span so many orders of magnitude that times pass the "
                    + "range of doubles, or iteration diverged where no factor fits in memory."
            );
    }

    private int Iterate(int lanes, double tolerance)
    {
        int missed = Run(Floats, lanes, tolerance);

        // Lanes with steps to spare were stopped by the precision of floats, or broke down. Only BiCGSTAB
        // breaks down, and with another preconditioner it does not do so in the same place.
        Array.Fill(Iteration.Relaxation, shared.Plan.Matrix.IsSymmetric ? 1 : Math.Abs(Iteration.Relaxation[0] - 0.3));
        int retried = missed & ~Iteration.Spend(missed, products: 0);
        return retried == 0 ? missed : (missed & ~retried) | Run(Doubles, retried, tolerance);
    }

    private int Factorise(int lanes, double tolerance, bool inFloats) =>
        shared.Factors.Direct.Use(
            both =>
            {
                int missed = Run(both.In(inFloats), lanes, tolerance);
                return inFloats && missed != 0 ? Run(both.In(false), missed, tolerance) : missed;
            },
            shared.Plan.Cancellation
        );

    private int Coarsen(int lanes, double tolerance)
    {
        bool makesRoom = !shared.Plan.Memory.KeepsMultilevel;
        if (makesRoom)
        {
            floats?.Dispose();
            doubles?.Dispose();
            floats = doubles = null;
        }

        return shared.Factors.Multilevel.Use(
            solvers =>
            {
                int missed = shared.Plan.Matrix.IsUneven ? lanes : In(floats: true, lanes);
                missed = missed == 0 ? 0 : In(floats: false, missed);
                if (makesRoom)
                {
                    solvers.Dispose();
                }

                return missed;

                int In(bool floats, int some) => Run(solvers.For(some, floats, Vectors.Threads), some, tolerance);
            },
            shared.Plan.Cancellation
        );
    }

    private int Run(ILaneSolver solver, int lanes, double tolerance)
    {
        foreach (int lane in Block.Each(lanes))
        {
            answeredBy[lane] = solver.Kind;
        }

        return refinement.Solve(solver, lanes, tolerance);
    }

    private void InsertInfinities()
    {
        Span<double> times = Vectors.Times;
        for (int node = 0; reachability is not null && node < Vectors.Size; node++)
        {
            foreach (int lane in Block.Each(reachability.IsInfinite[node]))
            {
                times[(node * Block.Lanes) + lane] = double.PositiveInfinity;
            }
        }
    }
}
