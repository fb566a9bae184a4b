namespace Cmfpt.Solvers;

/// <summary>Readies a run for sampling, once its given classes are solved.</summary>
internal sealed class Precomputation(SampleState state, BlockEvaluator evaluator)
{
    private readonly Design design = state.Design;
    private readonly WorkerPool workers = evaluator.WorkerPool;
    private readonly WalkMatrix matrix = evaluator.WorkerPool.Plan.Matrix;
    private readonly double[] sizes = state.Design.Classes.Sizes();

    /// <summary>Tells the evaluator what no state holds, and precomputes what the state lacks.</summary>
    public Precomputed Run()
    {
        // A test is valid only if the observed value is found just as those of the shuffles are.
        BlockSums? tested =
            design.Permutations > 0 && (design.IsRealised || design.Method == PassageMethod.MonteCarlo)
                ? evaluator.SolveTested()
                : null;
        if (workers.Plan.Options.TestsNodes && design.Permutations > 0)
        {
            SampleSums? given = tested is null ? state.Observed.Total() : null;
            evaluator.Nodes = new(
                design.Classes,
                matrix.Order,
                tested?.NodeSteps ?? given!.NodeSteps,
                (tested?.Record ?? given!.Record).ErrorBound
            );
        }

        Series[] sampled =
        [
            .. Enum.GetValues<Series>()
                .Where(series =>
                    series == Series.Null ? design is { Permutations: > 0, IsNullExact: false } : design.IsRealised
                ),
        ];
        double[] balance = sampled.Length > 0 ? StationaryDistribution.RoughBalance(matrix) : [];
        AddControls(sampled, balance, tested);
        if (state.Precomputed is { } earlier)
        {
            return earlier;
        }

        var (exact, record) = Enumerate();
        double[] values = tested is null ? [] : Pair.Table(sizes.Length, pair => tested.Mean(0, pair.Source, pair.Target));
        return new(values, record + (tested?.Record ?? default), [.. RareEvents(sampled, balance)], exact);
    }

    private void AddControls(Series[] sampled, double[] balance, BlockSums? tested)
    {
        Features? features = sampled.Length > 0 ? new(matrix, balance, design.Classes) : null;
        SizeLaw[]? laws = design.IsRealised
            ? [.. sizes.Select((_, target) => new SizeLaw(Chances(Series.Observed, target)))]
            : null;
        foreach (Series series in sampled)
        {
            float[] leverage = new float[
                series == Series.Observed && tested is not null ? matrix.Size * sizes.Length : 0
            ];
            for (int at = 0; at < leverage.Length; at++)
            {
                var (row, target) = Math.DivRem(at, sizes.Length);
                double time = tested!.NodeSteps[(target * matrix.Size) + matrix.Order[row]];
                leverage[at] = (float)(features!.Visits[row] * time * time);
            }

            evaluator.Controls[series] = new(
                features!,
                target => Chances(series, target),
                laws,
                sizes,
                workers.Models[(int)series].Placing,
                leverage
            );
        }
    }

    private (ExactNull[] Nulls, SolveRecord Record) Enumerate()
    {
        if (SingleTargets.For(workers.Plan, design) is not { } singles)
        {
            return ([], default);
        }

        SolverRoute route = evaluator.RoutesOf(Series.Null)[Array.IndexOf(sizes, sizes.Min())];
        var records = new SolveRecord[singles.Blocks];
        Workers.Run(workers.Count, records.Length, (worker, block) =>
        {
            workers.Plan.Cancellation.ThrowIfCancellationRequested();
            records[block] = singles.Solve((int)block, workers[worker].Solver, route);
        });
        SolveRecord all = records.Aggregate((left, right) => left + right);
        return all.Uncertified == 0 ? ([.. singles.Nulls(all.ErrorBound)], all) : ([], default);
    }

    private IEnumerable<RareEvent> RareEvents(Series[] sampled, double[] balance)
    {
        if (sampled.Length == 0 || design.Method == PassageMethod.MeanField)
        {
            return [];
        }

        var survey = new RareEventSurvey(matrix, balance, design.Classes);
        int alike = design.IsExchangeable ? workers.Models[0].Nodes.Length : 0;
        return from series in sampled
               from target in Enumerable.Range(0, sizes.Length)
               from rare in survey.Of(series, target, new(Chances(series, target), design.IsRealised, alike))
               select rare;
    }

    /// <summary>The chance of a class on each matrix row.</summary>
    private double[] Chances(Series series, int target)
    {
        workers.Plan.Cancellation.ThrowIfCancellationRequested();
        double[] chances = workers.Models[(int)series].Chances(target);
        return Array.ConvertAll(matrix.Order, node => chances[node]);
    }
}
