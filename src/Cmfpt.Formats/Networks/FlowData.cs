using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>Flows between the nodes of a graph that was read before.</summary>
public sealed class FlowData
{
    internal FlowData(Graph flows, string summary, IReadOnlyList<Notice> warnings) =>
        (Flows, Summary, Notices) = (flows, summary, warnings);

    /// <summary>
    /// A directed graph whose weight from i to j is the flow from home i to workplace j, also for i = j.
    /// </summary>
    public Graph Flows { get; }

    /// <summary>A line on what was read.</summary>
    public string Summary { get; }

    /// <summary>What was assumed or left out.</summary>
    public IReadOnlyList<string> Warnings => [.. Notices.Select(notice => notice.ToString())];

    /// <summary>The warnings, with their remedies as data.</summary>
    public IReadOnlyList<Notice> Notices { get; }
}
