namespace Cmfpt.Solvers;

/// <summary>
/// An ordered pair of classes. Every table of pairs lies as [target][source], since a solve fills a target.
/// </summary>
internal readonly record struct Pair(int Source, int Target)
{
    public bool IsReturn => Source == Target;

    /// <summary>In the order in which a matrix is read: the first source to each target, and so on.</summary>
    public static IEnumerable<Pair> All(int classes) =>
        Enumerable.Range(0, classes * classes).Select(k => new Pair(k / classes, k % classes));

    /// <summary>A table of a value for every pair.</summary>
    public static double[] Table(int classes, Func<Pair, double> value) =>
        [.. Enumerable.Range(0, classes * classes).Select(at => value(new(at % classes, at / classes)))];

    /// <summary>Its place in a table.</summary>
    public int At(int classes) => (Target * classes) + Source;
}
