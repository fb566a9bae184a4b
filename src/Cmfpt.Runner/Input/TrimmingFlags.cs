using System.ComponentModel;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>The flags that say what becomes of an untidy graph.</summary>
[Category("Untidy graphs")]
internal abstract class TrimmingFlags : ClassFlags
{
    [Option(
        "components",
        MetaValue = "RULE",
        HelpText = "For a graph in pieces: keep the largest (default; unless given, only if it is most), keep all "
            + "(default with --horizon), or strict."
    )]
    public string? Components { get; set; }

    [Option(
        "unlabelled",
        MetaValue = "RULE",
        HelpText = "For nodes with no class: walk through them (default; refused if they are most), keep them however "
            + "many, drop, or strict."
    )]
    public string? Unlabelled { get; set; }

    [Option(
        "duplicates",
        MetaValue = "RULE",
        HelpText = "For a repeated edge: sum the weights (default), or count it once."
    )]
    public string? Duplicates { get; set; }

    [Option("self-loops", MetaValue = "RULE", HelpText = "keep (default) or drop.")]
    public string? SelfLoops { get; set; }

    protected virtual bool HasHorizon => false;

    /// <summary>The threads that may read and trim.</summary>
    protected int InputThreads =>
        (this is ISolvingFlags solving ? solving.Analysis.ThreadsAllowed : Scheduler.Current.Threads())
        ?? Environment.ProcessorCount;

    public NetworkOptions ToNetworkOptions() =>
        Rules(Components, Unlabelled, HasHorizon) with { Threads = InputThreads };

    /// <summary>Reads the values of --components and --unlabelled.</summary>
    public static NetworkOptions Rules(string? components, string? unlabelled, bool hasHorizon) =>
        new()
        {
            Components = FlagValue.Choice<ComponentRule>("--components", components ?? (hasHorizon ? "all" : null)),
            AllowsSmallComponent = components is not null,
            Unlabelled = FlagValue.Choice<UnlabelledRule>("--unlabelled", unlabelled),
        };
}
