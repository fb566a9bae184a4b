using Cmfpt.Solvers;

namespace Cmfpt.Runner;

internal static class ClassMatrices
{
    /// <summary>Every value, row by row.</summary>
    public static IEnumerable<double> Entries(this ClassMatrix matrix) =>
        Enumerable.Range(0, matrix.Size).SelectMany(source => matrix.Row(source).ToArray());
}
