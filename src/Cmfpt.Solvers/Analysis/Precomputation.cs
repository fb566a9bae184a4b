namespace Cmfpt.Solvers;

/// <summary>Readies a run for sampling.</summary>
internal sealed class Precomputation
{
    // An exact null of up to so many labellings is held whole, in at most 70 MB. A longer one has a pilot.
    private const int MostHeld = 1 << 18,
        PilotBlocks = 64;

    private readonly WorkerPool workers;
    private readonly Design design;
    private readonly WalkMatrix matrix;
    private readonly Lazy<double[]> balance;

    // By series.
    private readonly Func<int, Estimator>[] estimators = new Func<int, Estimator>[2];
    private SampleSums? tested;

    public Precomputation(WorkerPool workers)
    {
        (this.workers, design, matrix) = (workers, workers.Design, workers.Plan.Matrix);
        balance = new(() => StationaryDistribution.RoughBalance(matrix));
    }

    /// <summary>Chooses the solvers and the controls of some series, which no state holds.</summary>
    /// <param name="wanted">The series.</param>
    /// <param name="known">What the state has already, if it was resumed.</param>
    /// <param name="solveObserved">Solves the given classes, which the rest need not wait for.</param>
    /// <returns>What a state holds from then on.</returns>
    public Precomputed Run(Series[] wanted, Precomputed? known, Action solveObserved)
    {
        (ExactNull[] Nulls, SolveRecord Record) exact = ([], default);
        RareEvent[] rare = [];

        // What needs no solve runs beside the solves.
        Action[] steps = [Solve, () => rare = known?.RareEvents ?? [.. RareEvents()], () => Control(wanted)];
        Workers.Run(new RowChunks(matrix.Size, workers.Plan.Threads).Useful, steps.Length, (_, step) => steps[step]());
        return known
            ?? new(tested?.Given ?? [], exact.Record + (tested?.Record ?? default), rare, exact.Nulls)
            {
                TestedNodes = design.ShufflesResidents ? tested?.Nodes.Steps ?? [] : [],
            };

        void Solve()
        {
            workers.SolveBesideTrials(SolveGiven, wanted);
            Array.ForEach(wanted, series => workers.RoutesOf(series));
            exact = known is null ? Enumerate() : exact;
        }

        void SolveGiven()
        {
            solveObserved();

            // A test is valid only if the observed value is found just as those of the shuffles are.
            tested = (design.IsRealised || design.IsWalked) && design.Permutations > 0
                ? GivenClasses.Tested(workers)
                : null;
        }
    }

    /// <summary>The plan of a series that was wanted, after any pilots.</summary>
    public SeriesPlan Plan(SampleState state, Series series, TestAccumulator tests)
    {
        NullModel model = workers.ModelOf(series);
        var plan = new SeriesPlan(series, model, workers.RoutesOf(series), estimators[(int)series], tests);
        if (series == Series.Observed)
        {
            return plan;
        }

        plan = plan with { Observed = state.ObservedStatistic };
        return plan with
        {
            Observed = plan.Observed with { Pilot = Pilot(plan) },
            Nodes =
                workers.Plan.Options.TestsNodes && (tested ?? state.Observed.Total()) is { } given
                    ? PilotSampler.Run(workers, given, plan.Routes)
                    : null,
        };
    }

    private void Control(Series[] wanted)
    {
        var features = new Lazy<Features>(() => new(matrix, balance.Value, design.Classes));
        foreach (Series series in wanted)
        {
            workers.Plan.Cancellation.ThrowIfCancellationRequested();
            NullModel model = workers.ModelOf(series);
            ControlSet? controls = IsSampled(series) ? workers.Kind.Controls(features.Value, model) : null;
            estimators[(int)series] = workers.Kind.Estimators(design, series, controls, matrix.Order);
        }
    }

    private float[][] Pilot(SeriesPlan plan)
    {
        if (plan.Model is not Enumeration { Count: > MostHeld } all)
        {
            return [];
        }

        int classes = design.Classes.Names.Count;
        var logs = new float[PilotBlocks][][];
        plan = plan with { Model = all.Sampled, Tests = new(TestSums.Empty, classes, new()) };
        new Sampler(workers, new()).Solve(
            [.. Enumerable.Range(0, PilotBlocks).Select(index => (plan, index))],
            [.. Enumerable.Range(0, classes)],
            (_, block) => logs[block.First] = block.Sums.MaxT!.Open
        );
        return [.. logs.SelectMany(block => block)];
    }

    private bool IsSampled(Series series) => design.Limit(series) > 0 && !design.IsNullExact;

    private (ExactNull[] Nulls, SolveRecord Record) Enumerate()
    {
        if (SingleTargets.For(workers.Plan, design) is not { } singles)
        {
            return ([], default);
        }

        double[] sizes = design.Classes.Sizes();
        SolverRoute route = workers.RoutesOf(Series.Null)[Array.IndexOf(sizes, sizes.Min())];
        var records = new SolveRecord[singles.Blocks];
        Workers.Run(workers.Count, records.Length, (worker, block) =>
        {
            workers.Plan.Cancellation.ThrowIfCancellationRequested();
            records[block] = singles.Solve((int)block, workers[worker].Solver, route);
        });
        SolveRecord all = records.Aggregate((left, right) => left + right);
        return all.Uncertified == 0 ? ([.. singles.Nulls(all.ErrorBound)], all) : ([], default);
    }

    private IEnumerable<RareEvent> RareEvents()
    {
        RareEventSurvey? survey = null;
        int alike = design.IsExchangeable ? workers.Model.Nodes.Length : 0;
        Series[] surveyed =
            design.Method is PassageMethod.MeanField or PassageMethod.Annealed ? [] : Enum.GetValues<Series>();
        foreach (Series series in surveyed.Where(IsSampled))
        {
            survey ??= new(matrix, balance.Value, design.Classes);
            for (int target = 0; target < design.Classes.Names.Count; target++)
            {
                workers.Plan.Cancellation.ThrowIfCancellationRequested();
                foreach (RareEvent rare in survey.Of(series, workers.ModelOf(series), target, design.IsRealised, alike))
                {
                    yield return rare;
                }
            }
        }
    }
}
