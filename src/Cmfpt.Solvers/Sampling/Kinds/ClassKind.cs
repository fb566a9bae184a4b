namespace Cmfpt.Solvers;

/// <summary>All that sampling does one way for fixed classes and another for class counts.</summary>
internal abstract class ClassKind(Membership classes)
{
    public Membership Classes => classes;

    /// <summary>A number of nodes that no sample's class is likely to pass.</summary>
    public abstract int Largest { get; }

    public static ClassKind Of(Membership classes, PassageMethod method = default, Commutes? commutes = null) =>
        classes is not ClassCounts counts ? new FixedClasses((NodeClasses)classes)
        : method == PassageMethod.Annealed ? new AnnealedClasses(counts, commutes)
        : new DrawnClasses(counts, commutes);

    /// <summary>The null model as it will be sampled, and the samples that the observed series needs.</summary>
    public abstract (NullModel Model, int Realisations) Sampling(NullModel model, AnalysisOptions options);

    public abstract LabelBlock NewLabels(int threads);

    /// <summary>Makes one sample of a model.</summary>
    /// <param name="model">The model.</param>
    /// <param name="sample">The sample's number.</param>
    /// <param name="random">Its generator.</param>
    /// <param name="nodes">The nodes that it deals among.</param>
    /// <param name="labels">Takes the class of each.</param>
    /// <param name="owners">For class counts, takes a node with the shares that each has.</param>
    public abstract void Draw(
        NullModel model,
        int sample,
        SeededRandom random,
        int[] nodes,
        Span<short> labels,
        Span<int> owners
    );

    /// <summary>The statistic that is reported as τ, given that of the labels and the rows' order.</summary>
    public virtual Statistic Measured(Statistic ofLabels, BlockSolver solver, int[] order) => ofLabels;

    /// <summary>The statistic by which one thread's shuffles are tested, given their τ and the rows' order.</summary>
    public abstract Statistic Tested(Statistic shuffled, BlockSolver solver, int[] order);

    /// <summary>The controls of a series, if it has any.</summary>
    public abstract ControlSet? Controls(Features features, NullModel model);

    /// <summary>What makes the estimator for a block of so many samples, given the node at each matrix row.</summary>
    public abstract Func<int, Estimator> Estimators(Design design, Series series, ControlSet? set, int[] order);
}
