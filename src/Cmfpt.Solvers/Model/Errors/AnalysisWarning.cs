namespace Cmfpt.Solvers;

/// <summary>What a warning is about. Saved states hold these numbers, so new kinds go last.</summary>
public enum WarningKind
{
    /// <summary>The weights of repeated edges were added up.</summary>
    RepeatedEdges,

    /// <summary>Self-loops were kept.</summary>
    SelfLoops,

    /// <summary>Edges of weight zero were left out.</summary>
    ZeroWeights,

    /// <summary>Nodes outside the largest component were dropped.</summary>
    DroppedComponents,

    /// <summary>Nodes without a class were walked through or dropped.</summary>
    UnlabelledNodes,

    /// <summary>Classes without a node were left out.</summary>
    EmptyClasses,

    /// <summary>There is one class only.</summary>
    SingleClass,

    /// <summary>Some times are infinite.</summary>
    InfiniteTimes,

    /// <summary>Some solves missed their tolerance.</summary>
    Uncertified,

    /// <summary>Some classes occur in too few realisations for a good estimate.</summary>
    RareClasses,

    /// <summary>Sampling ended before the precision asked for was reached.</summary>
    PrecisionNotReached,

    /// <summary>The solver that was asked for handed some solves to another.</summary>
    SolverFallback,

    /// <summary>The result rests on fewer samples than were asked for.</summary>
    Incomplete,

    /// <summary>Some standard errors may be too small.</summary>
    UntrustedErrors,

    /// <summary>The strata leave few nodes that a shuffle can change.</summary>
    NarrowStrata,

    /// <summary>Some samples were saved without what a test needs.</summary>
    MissingTests,

    /// <summary>The noise in the shares of a few small populations makes the tests reject too readily.</summary>
    TinyAreas,

    /// <summary>The horizon is so near 1 that the times differ by little more than their error bound.</summary>
    ShortHorizon,
}

/// <summary>Something that the reader of a result should know.</summary>
/// <param name="Kind">What it is about.</param>
/// <param name="Message">Whole sentences, with counts.</param>
public sealed record AnalysisWarning(WarningKind Kind, string Message)
{
    /// <inheritdoc/>
    public override string ToString() => Message;
}
