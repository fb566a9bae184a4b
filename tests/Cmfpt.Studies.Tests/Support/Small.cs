using Cmfpt.Solvers;

namespace Cmfpt.Studies.Tests;

/// <summary>
/// Networks small enough to work out on paper. Each letter of a string is the class of one node; a space is none.
/// </summary>
internal static class Small
{
    public static NodeClasses Classes(string letters) =>
        NodeClasses.FromNames(letters.Select(letter => $"{letter}".Trim()));

    public static Network Path(string letters) =>
        Network.Prepare(
            Graph.FromEdges(Enumerable.Range(1, letters.Length - 1).Select(node => (node - 1, node))),
            Classes(letters)
        );

    public static Network Of(Lattice lattice) => Network.Prepare(lattice.Graph, lattice.Classes);

    public static double[] Entries(ClassMatrix matrix) =>
        [.. Enumerable.Range(0, matrix.Size).SelectMany(row => matrix.Row(row).ToArray())];

    public static (int, int, double)[] Edges(Graph graph) =>
        [
            .. from node in Enumerable.Range(0, graph.NodeCount)
            from edge in graph.Neighbours(node).ToArray().Zip(graph.Weights(node).ToArray())
            where node <= edge.First
            select (node, edge.First, edge.Second),
        ];

    public static void Agrees(double expected, Estimate estimate) =>
        Assert.InRange(
            estimate.Value,
            expected - (4 * estimate.StandardError),
            expected + (4 * estimate.StandardError)
        );
}

/// <summary>Passes reports on at once, where <see cref="Progress{T}"/> would post them to the thread pool.</summary>
internal sealed class Listener(Action<StudyProgress> onReport) : IProgress<StudyProgress>
{
    public void Report(StudyProgress value) => onReport(value);
}
