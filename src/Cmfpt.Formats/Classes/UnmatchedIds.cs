using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>The ids that were left over when a table was joined to a graph.</summary>
public sealed class UnmatchedIds
{
    private const int Shown = 5;

    internal UnmatchedIds(IReadOnlyList<string> onlyInGraph, IReadOnlyList<string> onlyInTable) =>
        (OnlyInGraph, OnlyInTable) = (onlyInGraph, onlyInTable);

    /// <summary>Nodes that have no row in the table.</summary>
    public IReadOnlyList<string> OnlyInGraph { get; }

    /// <summary>Ids in the table that are not nodes.</summary>
    public IReadOnlyList<string> OnlyInTable { get; }

    /// <summary>
    /// Why the two sides may have failed to match, and the way out; null if they show no known pattern.
    /// </summary>
    public string? LikelyCause => Cause?.ToString();

    /// <summary>The first few ids of each side and the likely cause, as sentences; empty if every id matched.</summary>
    public Notice Notice =>
        Notice.Join(
            " ",
            [
                OnlyInGraph.Count == 0 ? null : $"Only in the graph: {List(OnlyInGraph, Shown)}.",
                OnlyInTable.Count == 0 ? null : $"Only in the table: {List(OnlyInTable, Shown)}.",
                Cause,
            ]
        );

    internal Notice? Cause =>
        OnlyInGraph.Count == 0 || OnlyInTable.Count == 0 ? null
        : MatchUnder(id => id.TrimStart('0'))
            ? "One file seems to have lost the leading zeros of its ids: save its id column as text."
        : MatchUnder(Spelling.Likeness)
            ? "Some ids differ only in case or in how a number is written (7.0 for 7): spell them alike in both files."
        : PrefixLength() is int length
            ? (Notice)$"The table's ids start with the graph's: sum them with {Option.IdPrefix.Set(length)}."
        : OnlyInGraph is ["0"] && OnlyInTable.Count == 1 || OnlyInTable is ["0"] && OnlyInGraph.Count == 1
            ? (Notice)"One file may number its nodes from 0 and the other from 1, "
                + "which would give each node the wrong class."
        : null;

    /// <summary>The text of <see cref="Notice"/>.</summary>
    public override string ToString() => Notice.ToString();

    private bool MatchUnder(Func<string, string> change) =>
        OnlyInGraph.Select(change).ToHashSet().Overlaps(OnlyInTable.Select(change));

    private int? PrefixLength()
    {
        int length = OnlyInGraph[0].Length;
        HashSet<string> nodes = [.. OnlyInGraph];
        return
            length > 1
            && OnlyInGraph.All(id => id.Length == length)
            && OnlyInTable
                .Select(id => CensusIds.Bare(id).ToString())
                .Any(id => id.Length > length && nodes.Contains(id[..length]))
            ? length
            : null;
    }
}
