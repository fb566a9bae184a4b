namespace Cmfpt.Solvers;

/// <summary>
/// What <see cref="SolverKind.Auto"/> does, and how iteration is tuned. It looks only at the graph, the class sizes and
/// the steps of a trial iteration, so every thread count, shard and resumed run makes the same choice.
/// </summary>
internal static class SolverChoice
{
    // Up to this size a factor is always considered for the observed classes.
    private const int SmallGraph = 5000;

    // The products that a trial may take at first.
    private const int FirstBudget = 80;

    // Classes within this ratio of each other's size share a trial.
    private const double SimilarSize = 2;

    // What a product costs in a block of floats, which runs as long as its slowest lane, and of doubles, in two passes.
    private const double InFloats = 1.15,
        InDoubles = 2.3;

    // With uneven weights, floats that take many more steps than doubles in a trial stall in other samples.
    private const double DoublesIfUneven = 1.9;

    // Times that take more products than this are too large for floats to correct.
    private const double MostForFloats = 150;

    // The products charged to a trial that failed.
    private const double Hopeless = 1e4;

    // The kept factor's terms are as large as the horizon and cancel, so a longer one costs it more rounds.
    private const double LongestKept = 1e6;

    private static readonly double[] Relaxations = [0.6, 0, 0.9, 0.97, 1];

    /// <summary>Observed classes are often clustered, which slows iteration. A small factor is taken at once.</summary>
    public static SolverRoute ForObserved(SolvePlan plan, SolverKind asked, LabelBlock observed)
    {
        double products = ExpectedProducts(plan.Matrix, observed);
        bool skipsFloats = products > MostForFloats || plan.Matrix.IsUneven;
        if (asked == SolverKind.Auto)
        {
            bool coarsens = products > MostForFloats && Coarsens(plan),
                factorises =
                    !(coarsens && plan.Costs.IsLargeMesh)
                    && (plan.Matrix.Size <= SmallGraph || products > plan.Costs.FreeProducts)
                    && plan.Factorises
                    && plan.Costs.Direct()
                        < Math.Max(5e7, plan.Costs.Iterative(products * (skipsFloats ? 2 * InDoubles : 1)));
            asked =
                factorises ? SolverKind.LanesDirect
                : coarsens ? SolverKind.LanesMultilevel
                : SolverKind.LanesIterative;
        }

        return new(asked, plan.Matrix.IsSymmetric ? 1 : 0.6, skipsFloats);
    }

    /// <summary>Observed shares are clustered too, but on a small graph a stalled iteration wastes little.</summary>
    public static SolverRoute ForShares(SolvePlan plan) =>
        new(
            plan.Costs.IsLargeMesh && Coarsens(plan) && ProductsFor(plan.Matrix.Horizon) > MostForFloats
                ? SolverKind.LanesMultilevel
                : SolverKind.LanesIterative
        );

    /// <summary>The route for each target class in a series of samples.</summary>
    /// <param name="plan">The graph.</param>
    /// <param name="asked">The solver that the user asked for.</param>
    /// <param name="solver">A worker to run the trial on.</param>
    /// <param name="trial">A block whose lanes all hold one typical sample.</param>
    /// <param name="sizes">The expected size of each class.</param>
    /// <param name="samples">The samples in the whole series.</param>
    /// <param name="tolerance">What they are solved to.</param>
    public static SolverRoute[] ForSamples(
        SolvePlan plan,
        SolverKind asked,
        BlockSolver solver,
        LabelBlock trial,
        double[] sizes,
        int samples,
        double tolerance
    )
    {
        var routes = new SolverRoute[sizes.Length];
        bool iterates = true;
        solver.UseThreads(plan.Threads);
        foreach (List<int>[] groups in Enumerable.Reverse(GroupBySize(sizes)).Chunk(Block.Lanes / Relaxations.Length))
        {
            // One lane for each group's middle class and each relaxation.
            short[] targets = new short[Block.Lanes];
            for (int lane = 0; lane < Block.Lanes; lane++)
            {
                var (group, choice) = Math.DivRem(lane, Relaxations.Length);
                targets[lane] =
                    group < groups.Length ? (short)groups[group][groups[group].Count / 2] : LabelBlock.NoTarget;
                solver.Iteration.Relaxation[lane] = Relaxations[choice];
            }

            // Smaller classes take more steps, so once another solver wins they need no trial.
            Trial[] trials = RunTrials(
                solver,
                trial,
                targets,
                tolerance,
                plan.Matrix.IsUneven,
                budget => iterates ? Useful(budget) : 0
            );
            for (int group = 0; group < groups.Length; group++)
            {
                Trial best = trials
                    .Skip(group * Relaxations.Length)
                    .Take(Relaxations.Length)
                    .MinBy(lane => lane.Products);
                double blocks = (double)Block.Count(samples) * groups[group].Count;
                groups[group]
                    .ForEach(target =>
                        routes[target] =
                            asked == SolverKind.Auto ? Cheapest(plan, best, sizes[target], blocks) : best.Route
                    );
                iterates &= routes[groups[group][0]].Absorbing == SolverKind.LanesIterative;
            }
        }

        solver.UseThreads();
        return routes;

        // The part of a budget that could still beat the other solvers.
        double Useful(double budget)
        {
            if (asked != SolverKind.Auto || (plan.Costs.DefersOrdering && budget <= plan.Costs.FreeProducts))
            {
                return budget;
            }

            budget = Coarsens(plan) ? Math.Min(budget, CostModel.MultilevelProducts) : budget;
            return plan.Factorises ? Math.Min(budget, plan.Costs.DirectInProducts) : budget;
        }
    }

    private static bool Coarsens(SolvePlan plan) => plan.Coarsens && !plan.Matrix.IsSmallWorld;

    /// <summary>
    /// The time to reach a class is at least of the order of the nodes outside it over the flow into it, and the steps
    /// of a Krylov method grow as the root of that time, or of the horizon if that is shorter.
    /// </summary>
    private static double ExpectedProducts(WalkMatrix matrix, LabelBlock observed)
    {
        double[] inflow = new double[observed.Classes + 1];
        for (int row = 0; row < matrix.Size; row++)
        {
            for (int entry = matrix.Weights.Starts[row]; entry < matrix.Weights.Starts[row + 1]; entry++)
            {
                int label = observed.Labels[matrix.Weights.Columns[entry] * Block.Lanes];
                inflow[label] +=
                    label == observed.Labels[row * Block.Lanes]
                        ? 0
                        : matrix.Weights.Values[entry] / matrix.Strength[row];
            }
        }

        return ProductsFor(Math.Min(matrix.Horizon, matrix.Size / inflow[..^1].Min()));
    }

    private static double ProductsFor(double time) => Math.Min(Hopeless, 15 * Math.Sqrt(time));

    /// <summary>
    /// Tries floats, and doubles where those were slow. A poor relaxation can take fifty times the steps of a good one,
    /// so the lanes get a budget, which grows only for the groups in which none finished.
    /// </summary>
    private static Trial[] RunTrials(
        BlockSolver solver,
        LabelBlock labels,
        short[] targets,
        double tolerance,
        bool isUneven,
        Func<double, double> useful
    )
    {
        IterationControl control = solver.Iteration;
        Trial[] trials =
        [
            .. control.Relaxation.Select(relaxation => new Trial(Hopeless, new(SolverKind.LanesIterative, relaxation))),
        ];
        int[] open = [Block.AllLanes, Block.AllLanes];
        control.Rivals = Relaxations.Length;

        // Doubles help only where floats take many steps, so with even weights they wait for the second budget.
        bool floatsSuffice = useful(InFloats * FirstBudget) < InFloats * FirstBudget;
        for (int budget = FirstBudget; (open[0] | open[1]) != 0 && budget < Hopeless * 4; budget *= 4)
        {
            for (int pass = 0; pass < open.Length; pass++)
            {
                double cost = pass == 0 ? InFloats : isUneven ? DoublesIfUneven : InDoubles;
                if (pass > 0 && budget == FirstBudget && !isUneven && !floatsSuffice)
                {
                    continue;
                }

                int lanes = open[pass] & labels.MarkTargets(targets, solver.Vectors.IsFixed);
                foreach (int lane in Block.Each(lanes))
                {
                    control.Budget[lane] = (int)(Math.Min(useful(budget * cost) + 0.5, Best(lane)) / cost);
                    bool isSettled = (Best(lane) <= InFloats * FirstBudget && !isUneven) || (pass > 0 && floatsSuffice);

                    // What ran out of the last budget needs a quarter more at least, and in doubles half of that.
                    double least = budget == FirstBudget ? 0 : budget / 4 * (pass == 0 ? 1.25 : 0.625);
                    lanes &= isSettled || control.Budget[lane] <= least ? ~(1 << lane) : lanes;
                }

                int certified = solver.TryIteration(lanes, tolerance, inFloats: pass == 0);
                open[pass] = 0;
                foreach (int lane in Block.Each(lanes))
                {
                    if (Block.Has(certified, lane) && !control.IsBeaten(lane))
                    {
                        trials[lane] = new(
                            cost * control.Spent[lane],
                            trials[lane].Route with
                            {
                                SkipsFloats = pass > 0,
                            }
                        );
                    }

                    // A lane that stopped short of the budget would do no better with a larger one.
                    open[pass] |= control.Spent[lane] > budget && !control.IsBeaten(lane) ? 1 << lane : 0;
                }
            }

            foreach (int lane in Block.Each(open[0] | open[1]))
            {
                // Floats that ran out of their budget can still beat doubles that kept within it.
                open[0] &= Best(lane) <= (isUneven ? InDoubles : InFloats) * budget ? ~(1 << lane) : ~0;
                open[1] &= Best(lane) <= InDoubles * budget ? ~(1 << lane) : ~0;
            }
        }

        Array.Fill(control.Budget, int.MaxValue);
        control.Rivals = 0;
        return trials;

        double Best(int lane) =>
            trials.Skip(lane - (lane % Relaxations.Length)).Take(Relaxations.Length).Min(trial => trial.Products);
    }

    private static List<List<int>> GroupBySize(double[] sizes)
    {
        List<List<int>> groups = [];
        foreach (int target in Enumerable.Range(0, sizes.Length).OrderBy(target => sizes[target]))
        {
            if (groups.Count == 0 || sizes[target] > SimilarSize * Math.Max(1, sizes[groups[^1][0]]))
            {
                groups.Add([]);
            }

            groups[^1].Add(target);
        }

        return groups;
    }

    private static SolverRoute Cheapest(SolvePlan plan, Trial trial, double size, double blocks)
    {
        if (plan.Costs.DefersOrdering && 2 * trial.Products <= plan.Costs.FreeProducts)
        {
            return trial.Route;
        }

        (double Cost, SolverKind Kind) best = (plan.Costs.Iterative(trial.Products), SolverKind.LanesIterative);
        if (Coarsens(plan) && trial.Products > CostModel.MultilevelProducts)
        {
            best = (plan.Costs.Iterative(CostModel.MultilevelProducts), SolverKind.LanesMultilevel);
        }

        if (plan.Factorises && plan.Costs.Direct() < best.Cost)
        {
            best = (plan.Costs.Direct(), SolverKind.LanesDirect);
        }

        bool keeps =
            (plan.Matrix.HasHorizon ? plan.Matrix.Horizon <= LongestKept : plan.IsConnected)
            && (plan.Factorises || !plan.Costs.IsLargeMesh)
            && plan.Memory.Fits(SolverKind.KeptFactor, (int)size + 1)
            && plan.Costs.Kept(size, plan.Memory.StoresInverse, blocks) < best.Cost;
        return trial.Route with { Kind = keeps ? SolverKind.KeptFactor : best.Kind, Absorbing = best.Kind };
    }

    private readonly record struct Trial(double Products, SolverRoute Route);
}
