namespace Cmfpt.Solvers;

/// <summary>Lays the <see cref="Groundwork"/> of a run, once its given classes are solved.</summary>
internal static class Preparation
{
    /// <summary>Also tells the evaluator what to set each node against, which no state holds.</summary>
    public static Groundwork Of(SampleState state, BlockEvaluator evaluator)
    {
        (Design design, Crew crew) = (state.Design, evaluator.Crew);
        int classes = design.Classes.Names.Count;
        var (tested, record) = (Array.Empty<double>(), default(SolveRecord));
        if (design.Permutations > 0)
        {
            // A test is valid only if the observed value is found just as those of the shuffles are.
            Tally? observed =
                design.HasCounts || design.Method == PassageMethod.MonteCarlo ? null : state.Observed.Total();
            BlockSums? sums = observed is null ? evaluator.SolveTested() : null;
            tested =
            [
                .. Enumerable
                    .Range(0, classes * classes)
                    .Select(pair => observed?.Pairs[pair].Ratio ?? sums!.Mean(0, pair / classes, pair % classes)),
            ];
            record = sums?.Record ?? default;
            evaluator.Nodes = crew.Plan.Options.TestsNodes
                ? new(
                    design.Classes,
                    crew.Plan.Matrix.Order,
                    observed?.NodeSteps ?? sums!.NodeSteps,
                    (observed?.Record ?? record).ErrorBound
                )
                : null;
        }

        if (state.Groundwork is { } earlier)
        {
            return earlier;
        }

        ExactNull[] exact = [];
        if (SingleTargets.For(crew.Plan, design) is { } singles)
        {
            SolverRoute route = evaluator.RoutesOf(Series.Null)[
                design.Classes.Sizes().Index().MinBy(size => size.Item).Index
            ];
            var records = new SolveRecord[singles.Blocks];
            Workers.Run(
                crew.Count,
                records.Length,
                (worker, block) =>
                {
                    crew.Plan.Cancellation.ThrowIfCancellationRequested();
                    records[block] = singles.Solve((int)block, crew[worker].Solver, route);
                }
            );
            SolveRecord all = records.Aggregate((left, right) => left + right);
            (exact, record) =
                all.Uncertified == 0 ? ([.. singles.Nulls(all.ErrorBound)], record + all) : (exact, record);
        }

        return new(tested, record, ControlMeans(crew), [.. Hazards(crew)], exact);
    }

    // Without strata, a class's share of the control is its share of the nodes.
    private static double[] ControlMeans(Crew crew) =>
        crew.Control is { } control && crew.Design.StratumCount > 1
            ?
            [
                .. Enumerable
                    .Range(0, crew.Design.Classes.Names.Count)
                    .Select(crew.Strata.Chances)
                    .Select(chances =>
                        CompensatedSum.Of([
                            .. crew.Plan.Matrix.Order.Select((node, row) => chances[node] * control[row]),
                        ])
                    ),
            ]
            : [];

    private static IEnumerable<Hazard> Hazards(Crew crew)
    {
        (Design design, int[] order) = (crew.Design, crew.Plan.Matrix.Order);
        Series[] sampled =
        [
            .. Enum.GetValues<Series>()
                .Where(series =>
                    series == Series.Null ? design is { Permutations: > 0, IsNullExact: false } : design.HasCounts
                ),
        ];
        if (sampled.Length == 0 || design.Method == PassageMethod.MeanField)
        {
            return [];
        }

        var survey = new HazardSurvey(crew.Plan.Matrix, design.Classes);
        int alike = design.StratumCount == 1 ? crew.Strata.Groups[0].Length : 0;
        return from series in sampled
               from target in Enumerable.Range(0, design.Classes.Names.Count)
               from hazard in survey.Of(series, target, new(Chances(series, target), design.HasCounts, alike))
               select hazard;

        double[] Chances(Series series, int target)
        {
            crew.Plan.Cancellation.ThrowIfCancellationRequested();
            double[]? shuffled = series == Series.Null ? crew.Strata.Chances(target) : null;
            return Array.ConvertAll(order, node => shuffled?[node] ?? design.Classes.Share(node, target));
        }
    }
}
