namespace Cmfpt.Solvers;

/// <summary>
/// Class counts whose τ is the annealed time. It needs no realisations, and varies so little between shuffles that its
/// null mean needs no controls. The labels that are drawn serve only to choose the solver.
/// </summary>
internal sealed class AnnealedClasses(ClassCounts counts, Commutes? commutes) : DrawnClasses(counts, commutes)
{
    public override (NullModel, int) Sampling(NullModel model, AnalysisOptions options) => (model, 0);

    public override Statistic Measured(Statistic ofLabels, BlockSolver solver, int[] order) =>
        base.Tested(ofLabels, solver, order);

    public override Statistic Tested(Statistic shuffled, BlockSolver solver, int[] order) => shuffled;

    public override ControlSet? Controls(Features features, NullModel model) => null;

    public override Func<int, Estimator> Estimators(Design design, Series series, ControlSet? set, int[] order) =>
        samples => new FixedEstimator(samples, design.Layout(series), set);
}
