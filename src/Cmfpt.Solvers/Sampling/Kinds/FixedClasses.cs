namespace Cmfpt.Solvers;

/// <summary>One class for each node. τ needs no samples, and is itself what the shuffles are tested by.</summary>
internal sealed class FixedClasses(NodeClasses classes) : ClassKind(classes)
{
    private readonly int[] given = classes.Labels;

    public override int Largest { get; } = (int)classes.Sizes().Max();

    public override (NullModel, int) Sampling(NullModel model, AnalysisOptions options) =>
        (model.Enumerate(options.Permutations) ?? model, 0);

    public override LabelBlock NewLabels(int threads) => new(Classes.NodeCount, Classes.Names.Count, threads: threads);

    public override void Draw(
        NullModel model,
        int sample,
        SeededRandom random,
        int[] nodes,
        Span<short> labels,
        Span<int> owners
    )
    {
        for (int k = 0; k < nodes.Length; k++)
        {
            labels[k] = (short)given[nodes[k]];
        }

        model.Draw(sample, random, labels);
    }

    public override Statistic Tested(Statistic shuffled, BlockSolver solver, int[] order) => shuffled;

    public override ControlSet Controls(Features features, NullModel model) =>
        new(features, model, laws: null, Classes.Sizes());

    public override Func<int, Estimator> Estimators(Design design, Series series, ControlSet? set, int[] order) =>
        samples => new FixedEstimator(samples, design.Layout(series), set);
}
